apiVersion: 1
providers:
  - name: smoi-bridge
    type: file
    options:
      path: /etc/grafana/dashboards
