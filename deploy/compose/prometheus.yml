global:
  scrape_interval: 15s
  evaluation_interval: 15s
# This path leads to the rules both in a checkout and where Compose mounts the two files.
rule_files: [../prometheus/alerts.yml]
scrape_configs:
  - job_name: smoi-bridge
    static_configs:
      - targets: ["bridge:9464"]
