# docs/alerts.md says what to do about each alert. The scrape job must be named smoi-bridge.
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
        expr: smoi_smp_sessions == 0 unless smoi_paused == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no session with the SMP."
      - alert: SmoiSmpSick
        expr: avg_over_time(smoi_breaker_open[1m]) > 0.5 unless smoi_smp_sessions == 0 unless smoi_paused == 1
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
      - alert: SmoiLedgerUnsafe
        expr: smoi_ledgers_unsafe > 0
        labels: {severity: critical}
        annotations:
          summary: "A ledger of {{ $labels.instance }} has settings under which it could forget a write."
      - alert: SmoiRouteHeld
        expr: smoi_route_held == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.route }} has passed its route-sum, and its requests wait."
      - alert: SmoiWritesCapped
        expr: increase(smoi_rejections_total{code="CAPPED"}[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "A cap has refused writes in {{ $labels.route }}."
      - alert: SmoiBridgeNotReady
        # The SMP has alerts of its own, and is no cause while the bridge is paused.
        expr: smoi_ready == 0 unless ((smoi_smp_sessions == 0 or smoi_breaker_open == 1) unless smoi_paused == 1)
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
        # The cache grows at a stroke when it is rebuilt, so the forecast of an hour ago must agree.
        expr: >
          smoi_state_dir_free_bytes < 512 * 1024 * 1024
          or smoi_state_dir_free_bytes < 0.1 * smoi_ledger_cache_bytes
          or (predict_linear(smoi_state_dir_free_bytes[30m], 12 * 3600) < 0
            and predict_linear(smoi_state_dir_free_bytes[30m] offset 1h, 12 * 3600) < 0)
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
        expr: sum by (job, route) (smoi_lag_records unless on (job, instance) smoi_paused == 1) > 10000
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
      - alert: SmoiBreakerFlapping
        # Each opening may be too short for SmoiSmpSick, and yet cost doubts.
        expr: increase(smoi_breaker_opened_total[30m]) > 2.5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has found the SMP sick three times in half an hour."
      - alert: SmoiSmpBusy
        expr: >
          sum by (job) (rate(smoi_smp_busy_total[5m]))
          / sum by (job) (rate(smoi_smp_duration_seconds_count[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The SMP is too busy for over a tenth of the commands."
      - alert: SmoiSmpSaturated
        # The limit is low on an idle bridge too, so it counts only while it is used up.
        expr: >
          avg_over_time(smoi_smp_limit[5m]) < 0.5 * smoi_smp_capacity
          and avg_over_time(smoi_smp_in_flight[5m]) > 0.8 * avg_over_time(smoi_smp_limit[5m])
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The SMP keeps up with less than half of the slots of {{ $labels.instance }}."
      - alert: SmoiDoubtsRecurring
        # Doubts that are settled quickly never set off SmoiOpenDoubts.
        expr: sum by (job) (increase(smoi_doubts_settled_total[15m])) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "Writes keep ending UNKNOWN, though the SMP's log settles them."
      - alert: SmoiLogQueriesFailing
        expr: >
          sum by (job) (increase(smoi_log_query_failures_total[15m]))
          / sum by (job) (increase(smoi_log_queries_total[15m])) > 0.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Most questions to the SMP's log get no usable answer."
      - alert: SmoiStandbyBehind
        # It has much left to read, or it has stopped following although others serve partitions.
        expr: >
          (min_over_time(smoi_ledger_unread_offsets[5m]) > 10000 and smoi_ready == 1)
          or (smoi_partitions_standby == 0 and max_over_time(smoi_partitions_standby[1d]) > 0
            and smoi_partitions < on (job) group_left sum by (job) (smoi_partitions))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not keep up with the ledgers of other instances, so a takeover would be slow."
      - alert: SmoiIndexLarge
        # This is for 1 GB of memory and the default heap. Raise it by what you add.
        expr: smoi_ledger_index_bytes > 256 * 1024 * 1024
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The index of request ids of {{ $labels.instance }} may outgrow the memory of its process."
      - alert: SmoiPausedLong
        expr: smoi_paused == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has been paused for an hour."
      - alert: SmoiReloadFailed
        expr: smoi_config_reload_failed == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has refused its changed configuration."
      - alert: SmoiRestartNeeded
        expr: smoi_config_restart_needed == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "A changed setting of {{ $labels.instance }} waits for a restart."
