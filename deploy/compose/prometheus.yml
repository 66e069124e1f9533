global:
  scrape_interval: 15s
  evaluation_interval: 15s
# Compose mounts ../prometheus/alerts.yml beside this file.
rule_files: [alerts.yml]
scrape_configs:
  - job_name: smoi-bridge
    static_configs:
      - targets: ["bridge:9464"]
