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
  - name: a disk alerts hours before it is full, but not for slow growth or a rebuilt cache
    interval: 1m
    input_series:
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="nearly-full"}', values: 6e8x119 5e8x30}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="tight"}', values: 4e9x150}
      - {series: 'smoi_ledger_cache_bytes{job="smoi-bridge",instance="tight"}', values: 3e10x119 5e10x30}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="filling"}', values: 80000000000-100000000x150}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="slow"}', values: 80000000000-20000000x150}
      - {series: 'smoi_state_dir_free_bytes{job="smoi-bridge",instance="rebuilt"}', values: 9e10x69 90000000000-5000000000x10 4e10x70}
      - {series: 'smoi_ledger_cache_bytes{job="smoi-bridge",instance="rebuilt"}', values: 0x69 0+5000000000x10 5e10x70}
    alert_rule_test:
      - {alertname: SmoiDiskFilling, eval_time: 75m, exp_alerts: []}
      - alertname: SmoiDiskFilling
        eval_time: 90m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: filling, severity: warning}
            exp_annotations: {summary: "The disk under the state-dir of filling is running out of room."}
      - alertname: SmoiDiskFilling
        eval_time: 140m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: nearly-full, severity: warning}
            exp_annotations: {summary: "The disk under the state-dir of nearly-full is running out of room."}
          - exp_labels: {job: smoi-bridge, instance: tight, severity: warning}
            exp_annotations: {summary: "The disk under the state-dir of tight is running out of room."}
          - exp_labels: {job: smoi-bridge, instance: filling, severity: warning}
            exp_annotations: {summary: "The disk under the state-dir of filling is running out of room."}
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
  - name: caps and an unsafe ledger alert at once
    interval: 1m
    input_series:
      - {series: 'smoi_ledgers_unsafe{job="smoi-bridge",instance="a"}', values: 0 1x30}
      - {series: 'smoi_route_held{job="smoi-bridge",instance="a",route="r"}', values: 0 1x30}
      - {series: 'smoi_rejections_total{job="smoi-bridge",instance="a",route="r",code="CAPPED"}', values: 0 9x30}
    alert_rule_test:
      - alertname: SmoiLedgerUnsafe
        eval_time: 1m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: A ledger of a has settings under which it could forget a write.}
      - alertname: SmoiRouteHeld
        eval_time: 1m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, route: r, severity: critical}
            exp_annotations: {summary: "r has passed its route-sum, and its requests wait."}
      - alertname: SmoiWritesCapped
        eval_time: 1m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, route: r, code: CAPPED, severity: warning}
            exp_annotations: {summary: A cap has refused writes in r.}
      - {alertname: SmoiWritesCapped, eval_time: 20m, exp_alerts: []}
  - name: a breaker that opens again and again alerts
    interval: 1m
    input_series:
      - {series: 'smoi_breaker_opened_total{job="smoi-bridge",instance="once"}', values: 0x4 1x25}
      - {series: 'smoi_breaker_opened_total{job="smoi-bridge",instance="often"}', values: 0x4 1x4 2x4 3x15}
    alert_rule_test:
      - {alertname: SmoiBreakerFlapping, eval_time: 12m, exp_alerts: []}
      - alertname: SmoiBreakerFlapping
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: often, severity: warning}
            exp_annotations: {summary: "often has found the SMP sick three times in half an hour."}
  - name: a few busy answers pass, many alert
    interval: 1m
    input_series:
      - {series: 'smoi_smp_duration_seconds_count{job="smoi-bridge",instance="a"}', values: 0+100x40}
      - {series: 'smoi_smp_busy_total{job="smoi-bridge",instance="a"}', values: 0+2x19 40+30x20}
    alert_rule_test:
      - {alertname: SmoiSmpBusy, eval_time: 18m, exp_alerts: []}
      - alertname: SmoiSmpBusy
        eval_time: 38m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: warning}
            exp_annotations: {summary: "The SMP is too busy for over a tenth of the commands."}
  - name: a low limit alerts only while it is used up
    interval: 1m
    input_series:
      - {series: 'smoi_smp_limit{job="smoi-bridge",instance="idle"}', values: 4x20}
      - {series: 'smoi_smp_in_flight{job="smoi-bridge",instance="idle"}', values: 0x20}
      - {series: 'smoi_smp_capacity{job="smoi-bridge",instance="idle"}', values: 256x20}
      - {series: 'smoi_smp_limit{job="smoi-bridge",instance="held"}', values: 20x20}
      - {series: 'smoi_smp_in_flight{job="smoi-bridge",instance="held"}', values: 20x20}
      - {series: 'smoi_smp_capacity{job="smoi-bridge",instance="held"}', values: 256x20}
      - {series: 'smoi_smp_limit{job="smoi-bridge",instance="full"}', values: 256x20}
      - {series: 'smoi_smp_in_flight{job="smoi-bridge",instance="full"}', values: 256x20}
      - {series: 'smoi_smp_capacity{job="smoi-bridge",instance="full"}', values: 256x20}
    alert_rule_test:
      - {alertname: SmoiSmpSaturated, eval_time: 10m, exp_alerts: []}
      - alertname: SmoiSmpSaturated
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: held, severity: warning}
            exp_annotations: {summary: "The SMP keeps up with less than half of the slots of held."}
  - name: one burst of settled doubts passes, a steady flow alerts
    interval: 1m
    input_series:
      - {series: 'smoi_doubts_settled_total{job="smoi-bridge",instance="a"}', values: 0 200x99 200+1x80}
    alert_rule_test:
      - {alertname: SmoiDoubtsRecurring, eval_time: 70m, exp_alerts: []}
      - alertname: SmoiDoubtsRecurring
        eval_time: 170m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: warning}
            exp_annotations: {summary: "Writes keep ending UNKNOWN, though the SMP's log settles them."}
  - name: a log that stops answering alerts
    interval: 1m
    input_series:
      - {series: 'smoi_log_queries_total{job="smoi-bridge",instance="a"}', values: 0+10x60}
      - {series: 'smoi_log_query_failures_total{job="smoi-bridge",instance="a"}', values: 0+1x19 20+10x40}
    alert_rule_test:
      - {alertname: SmoiLogQueriesFailing, eval_time: 20m, exp_alerts: []}
      - alertname: SmoiLogQueriesFailing
        eval_time: 55m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, severity: warning}
            exp_annotations: {summary: "Most questions to the SMP's log get no usable answer."}
  - name: a standby that lags or gives up alerts, but not one that is turned off
    interval: 1m
    input_series:
      - {series: 'smoi_ready{job="smoi-bridge",instance="lagging"}', values: 1x50}
      - {series: 'smoi_ledger_unread_offsets{job="smoi-bridge",instance="lagging"}', values: 50000x50}
      - {series: 'smoi_partitions{job="smoi-bridge",instance="gave-up"}', values: 2x50}
      - {series: 'smoi_partitions_standby{job="smoi-bridge",instance="gave-up"}', values: 4x9 0x40}
      - {series: 'smoi_partitions{job="smoi-bridge",instance="following"}', values: 2x50}
      - {series: 'smoi_partitions_standby{job="smoi-bridge",instance="following"}', values: 4x50}
      - {series: 'smoi_partitions{job="smoi-bridge",instance="turned-off"}', values: 2x50}
      - {series: 'smoi_partitions_standby{job="smoi-bridge",instance="turned-off"}', values: 0x50}
    alert_rule_test:
      - {alertname: SmoiStandbyBehind, eval_time: 20m, exp_alerts: []}
      - alertname: SmoiStandbyBehind
        eval_time: 45m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: lagging, severity: warning}
            exp_annotations: {summary: "lagging does not keep up with the ledgers of other instances, so a takeover would be slow."}
          - exp_labels: {job: smoi-bridge, instance: gave-up, severity: warning}
            exp_annotations: {summary: "gave-up does not keep up with the ledgers of other instances, so a takeover would be slow."}
  - name: an instance that is left alone has nothing to follow
    interval: 1m
    input_series:
      - {series: 'smoi_partitions{job="smoi-bridge",instance="a"}', values: 3x9 6x40}
      - {series: 'smoi_partitions_standby{job="smoi-bridge",instance="a"}', values: 3x9 0x40}
    alert_rule_test:
      - {alertname: SmoiStandbyBehind, eval_time: 45m, exp_alerts: []}
  - name: a large index alerts
    interval: 1m
    input_series:
      - {series: 'smoi_ledger_index_bytes{job="smoi-bridge",instance="a"}', values: 1e8x19 3e8x20}
    alert_rule_test:
      - {alertname: SmoiIndexLarge, eval_time: 19m, exp_alerts: []}
      - alertname: SmoiIndexLarge
        eval_time: 38m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: "The index of request ids of a may outgrow the memory of its process."}
  - name: a pause silences the SMP and the backlog but not Kafka, and alerts when it is forgotten
    interval: 1m
    input_series:
      - {series: 'smoi_paused{job="smoi-bridge",instance="a"}', values: 1x70}
      - {series: 'smoi_smp_sessions{job="smoi-bridge",instance="a"}', values: 0x29 8x40}
      - {series: 'smoi_breaker_open{job="smoi-bridge",instance="a"}', values: 0x29 1x40}
      - {series: 'smoi_lag_records{job="smoi-bridge",instance="a"}', values: 50000x70}
      - {series: 'smoi_ready{job="smoi-bridge",instance="a"}', values: 1x19 0x50}
    alert_rule_test:
      - {alertname: SmoiSmpUnreachable, eval_time: 15m, exp_alerts: []}
      - {alertname: SmoiBacklog, eval_time: 15m, exp_alerts: []}
      - alertname: SmoiBridgeNotReady
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: critical}
            exp_annotations: {summary: "a cannot serve requests."}
      - {alertname: SmoiSmpSick, eval_time: 40m, exp_alerts: []}
      - {alertname: SmoiPausedLong, eval_time: 40m, exp_alerts: []}
      - alertname: SmoiPausedLong
        eval_time: 65m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: "a has been paused for an hour."}
  - name: a configuration that is not in force alerts
    interval: 1m
    input_series:
      - {series: 'smoi_config_reload_failed{job="smoi-bridge",instance="a"}', values: 0 1 1 0x6 1x60}
      - {series: 'smoi_config_restart_needed{job="smoi-bridge",instance="a"}', values: 1x70}
    alert_rule_test:
      - {alertname: SmoiReloadFailed, eval_time: 7m, exp_alerts: []}
      - alertname: SmoiReloadFailed
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: "a has refused its changed configuration."}
      - {alertname: SmoiRestartNeeded, eval_time: 30m, exp_alerts: []}
      - alertname: SmoiRestartNeeded
        eval_time: 65m
        exp_alerts:
          - exp_labels: {job: smoi-bridge, instance: a, severity: warning}
            exp_annotations: {summary: "A changed setting of a waits for a restart."}
