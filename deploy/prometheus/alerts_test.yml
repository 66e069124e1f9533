# Run with: promtool test rules alerts_test.yml
rule_files: [alerts.yml]
tests:
  - name: a restart passes, an outage alerts
    interval: 1m
    input_series:
      - {series: 'up{job="smoi-bridge",instance="a"}', values: 1 0 1 0 0 0 0}
    alert_rule_test:
      - {alertname: SmoiBridgeDown, eval_time: 1m, exp_alerts: []}
      - alertname: SmoiBridgeDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: A bridge does not answer scrapes.}
  - name: a job without targets alerts
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1x5}
    alert_rule_test:
      - alertname: SmoiBridgeDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: critical}
            exp_annotations: {summary: A bridge does not answer scrapes.}
  - name: a stuck pipeline alerts
    interval: 1m
    input_series:
      - {series: 'smoi_live{job="smoi-bridge",instance="a"}', values: 1 1 0 0 0}
    alert_rule_test:
      - {alertname: SmoiBridgeStuck, eval_time: 1m, exp_alerts: []}
      - alertname: SmoiBridgeStuck
        eval_time: 4m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: The pipeline of a is stuck.}
  - name: an SMP outage alerts once, and other reasons to be unready alert after it
    interval: 1m
    input_series:
      - {series: 'smoi_ready{job="smoi-bridge",instance="a"}', values: 0x12}
      - {series: 'smoi_smp_sessions{job="smoi-bridge",instance="a"}', values: 0x5 8x6}
    alert_rule_test:
      - alertname: SmoiSmpUnreachable
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: a has no session with the SMP.}
      - {alertname: SmoiBridgeNotReady, eval_time: 5m, exp_alerts: []}
      - {alertname: SmoiSmpUnreachable, eval_time: 10m, exp_alerts: []}
      - alertname: SmoiBridgeNotReady
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: a cannot serve requests.}
  - name: one failed commit passes, a run of them alerts
    interval: 1m
    input_series:
      - {series: 'smoi_commit_failures_total{job="smoi-bridge",instance="a"}', values: 0 1x8 2+5x10}
    alert_rule_test:
      - {alertname: SmoiCommitsFailing, eval_time: 6m, exp_alerts: []}
      - alertname: SmoiCommitsFailing
        eval_time: 18m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: Kafka transactions of a keep failing.}
  - name: doubts are counted once, whatever a starting instance says
    interval: 1m
    input_series:
      - {series: 'smoi_doubts_open{job="smoi-bridge",instance="a"}', values: 0 2x10}
      - {series: 'smoi_doubts_open{job="smoi-bridge",instance="b"}', values: 0 2x10}
      - {series: 'smoi_doubts_open{job="smoi-bridge",instance="c"}', values: NaN NaN NaN NaN NaN NaN NaN NaN NaN}
    alert_rule_test:
      - {alertname: SmoiOpenDoubts, eval_time: 3m, exp_alerts: []}
      - alertname: SmoiOpenDoubts
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: warning}
            exp_annotations: {summary: 2 writes may or may not have run.}
  - name: lag adds up over instances
    interval: 1m
    input_series:
      - {series: 'smoi_lag_records{job="smoi-bridge",instance="a",route="r"}', values: 6000x15}
      - {series: 'smoi_lag_records{job="smoi-bridge",instance="b",route="r"}', values: 6000x15}
    alert_rule_test:
      - {alertname: SmoiBacklog, eval_time: 5m, exp_alerts: []}
      - alertname: SmoiBacklog
        eval_time: 12m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, route: r, severity: warning}
            exp_annotations: {summary: 12000 requests wait in r.}
  - name: a slow tail alerts
    interval: 1m
    input_series:
      - {series: 'smoi_smp_duration_seconds_bucket{job="smoi-bridge",instance="a",le="5.0"}', values: 0+90x20}
      - {series: 'smoi_smp_duration_seconds_bucket{job="smoi-bridge",instance="a",le="10.0"}', values: 0+100x20}
      - {series: 'smoi_smp_duration_seconds_bucket{job="smoi-bridge",instance="a",le="+Inf"}', values: 0+100x20}
    alert_rule_test:
      - {alertname: SmoiSmpSlow, eval_time: 5m, exp_alerts: []}
      - alertname: SmoiSmpSlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: warning}
            exp_annotations: {summary: One command in a hundred takes the SMP over 5 s.}
  - name: a few refusals pass, many alert
    interval: 1m
    input_series:
      - {series: 'smoi_requests_total{job="smoi-bridge",instance="a",route="r",status="SUCCEEDED"}', values: 0+100x40}
      - {series: 'smoi_requests_total{job="smoi-bridge",instance="a",route="r",status="FAILED"}', values: 0+5x19 100+100x20}
    alert_rule_test:
      - {alertname: SmoiRequestsRefused, eval_time: 18m, exp_alerts: []}
      - alertname: SmoiRequestsRefused
        eval_time: 38m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, route: r, severity: warning}
            exp_annotations: {summary: Over a quarter of the requests in r are refused.}
  - name: one dead letter or lost notification alerts for a while
    interval: 1m
    input_series:
      - {series: 'smoi_dead_letters_total{job="smoi-bridge",instance="a",route="r"}', values: 0 0 1x30}
      - {series: 'smoi_notifications_dropped_total{job="smoi-bridge",instance="a"}', values: 0 0 1x30}
    alert_rule_test:
      - alertname: SmoiDeadLetters
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, route: r, severity: warning}
            exp_annotations: {summary: Records in r could not be decoded.}
      - alertname: SmoiNotificationsDropped
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: a has lost NOTIFY messages.}
      - {alertname: SmoiDeadLetters, eval_time: 25m, exp_alerts: []}
      - {alertname: SmoiNotificationsDropped, eval_time: 25m, exp_alerts: []}
  - name: a disk alerts when it is nearly full or has no room for a compaction, but not during one
    interval: 1m
    input_series:
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="nearly-full"}', values: 9e9x39 4e8x20}
      - {series: 'smoi_ledger_cache_bytes{job="smoi-bridge",instance="nearly-full"}', values: 1e6x60}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="outgrown"}', values: 9e9x9 5e9x50}
      - {series: 'smoi_ledger_cache_bytes{job="smoi-bridge",instance="outgrown"}', values: 1e9x9 5e9x50}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="compacting"}', values: 6e9x34 2e9x25}
      - {series: 'smoi_ledger_cache_bytes{job="smoi-bridge",instance="compacting"}', values: 4e9x34 8e9x25}
    alert_rule_test:
      - {alertname: SmoiDiskFilling, eval_time: 30m, exp_alerts: []}
      - alertname: SmoiDiskFilling
        eval_time: 45m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: nearly-full, severity: warning}
            exp_annotations: {summary: The disk under the state-dir of nearly-full is running out of room.}
          - exp_labels: {job: smoi-bridge, instance: outgrown, severity: warning}
            exp_annotations: {summary: The disk under the state-dir of outgrown is running out of room.}
  - name: a sick SMP, a lack of forwarding and lost requests each alert, even a loss that is found at the start
    interval: 1m
    input_series:
      - {series: 'smoi_breaker_open{job="smoi-bridge",instance="a"}', values: 0 1x9 0x80}
      - {series: 'smoi_ready{job="smoi-bridge",instance="a"}', values: 1 0x9 1x80}
      - {series: 'smoi_partitions_not_forwarding{job="smoi-bridge",instance="a"}', values: 3x90}
      - {series: 'smoi_lost_requests_total{job="smoi-bridge",instance="a",route="r"}', values: 7x90}
    alert_rule_test:
      - alertname: SmoiSmpSick
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: "a holds requests back, because the SMP fails one command after another."}
      - {alertname: SmoiBridgeNotReady, eval_time: 8m, exp_alerts: []}
      - {alertname: SmoiSmpSick, eval_time: 15m, exp_alerts: []}
      - alertname: SmoiNotForwarding
        eval_time: 70m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: a recognises a retry only in the partition of its first try.}
      - alertname: SmoiRequestsLost
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, route: r, severity: critical}
            exp_annotations: {summary: Kafka has lost or deleted requests in r.}
      - {alertname: SmoiRequestsLost, eval_time: 30m, exp_alerts: []}
