# docs/operations.md says what to do about each alert. The scrape job must be named smoi-bridge.
groups:
  - name: smoi-bridge
    rules:
      - alert: SmoiBridgeDown
        expr: up{job="smoi-bridge"} == 0 or absent(up{job="smoi-bridge"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A bridge does not answer scrapes.
      - alert: SmoiBridgeStuck
        expr: smoi_live == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The pipeline of {{ $labels.instance }} is stuck."
      - alert: SmoiSmpUnreachable
        expr: smoi_smp_sessions == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no session with the SMP."
      - alert: SmoiSmpSick
        expr: avg_over_time(smoi_breaker_open[1m]) > 0.5 unless smoi_smp_sessions == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} holds requests back, because the SMP fails one command after another."
      - alert: SmoiNotForwarding
        expr: smoi_partitions_not_forwarding > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} recognises a retry only in the partition of its first try."
      - alert: SmoiRequestsLost
        expr: smoi_lost_requests_total > 0 unless smoi_lost_requests_total == smoi_lost_requests_total offset 15m
        labels: {severity: critical}
        annotations:
          summary: "Kafka has lost or deleted requests in {{ $labels.route }}."
      - alert: SmoiBridgeNotReady
        expr: smoi_ready == 0 unless smoi_smp_sessions == 0 unless smoi_breaker_open == 1
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot serve requests."
      - alert: SmoiCommitsFailing
        expr: increase(smoi_commit_failures_total[2m]) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Kafka transactions of {{ $labels.instance }} keep failing."
      - alert: SmoiDiskFilling
        # A compaction needs as much room as the cache has. The half hour looks past one that is under way.
        expr: >
          smoi_state_dir_free_bytes < 512 * 1024 * 1024
          or max_over_time(smoi_state_dir_free_bytes[30m]) < 1.25 * min_over_time(smoi_ledger_cache_bytes[30m])
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "The disk under the state-dir of {{ $labels.instance }} is running out of room."
      - alert: SmoiOpenDoubts
        # Every instance counts the same topic. Five minutes leave time for a late ACK.
        expr: max by (job) (smoi_doubts_open) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} writes may or may not have run."
      - alert: SmoiBacklog
        expr: sum by (job, route) (smoi_lag_records) > 10000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} requests wait in {{ $labels.route }}."
      - alert: SmoiSmpSlow
        expr: histogram_quantile(0.99, sum by (job, le) (rate(smoi_smp_duration_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One command in a hundred takes the SMP over 5 s.
      - alert: SmoiRequestsRefused
        expr: >
          sum by (job, route) (rate(smoi_requests_total{status=~"REJECTED|FAILED"}[5m]))
          / sum by (job, route) (rate(smoi_requests_total[5m])) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over a quarter of the requests in {{ $labels.route }} are refused."
      - alert: SmoiDeadLetters
        expr: sum by (job, route) (increase(smoi_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Records in {{ $labels.route }} could not be decoded."
      - alert: SmoiNotificationsDropped
        expr: increase(smoi_notifications_dropped_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has lost NOTIFY messages."
