# For `promtool test rules`. time() starts at 0.
rule_files: [../alerts.yml]
tests:
  - name: a healthy system, with old failures, a missed scrape and a restart, fires nothing
    interval: 1m
    input_series:
      - {series: 'dohovir_http_server_errors_total{instance="a"}', values: 3x200 stale 3x20 0x20}
      - {series: 'process_start_time_seconds{instance="a"}', values: -9000x200 stale -9000x20 13380x20}
      - {series: 'temporal_workflow_task_execution_failed_total{instance="a"}', values: 1x200 stale 1x20 stale}
      - {series: 'dohovir_database_up{instance="a"}', values: 1x100 0 1x150}
      - {series: 'dohovir_last_success_timestamp_seconds{task="expiry"}', values: _x60 3600x60 7200x130}
      - {series: 'dohovir_last_success_timestamp_seconds{task="reconciliation"}', values: _x60 3600x60 7200x130}
      - {series: dohovir_webhook_oldest_undelivered_seconds, values: 0x100 60+60x10 0x140}
    promql_expr_test:
      - {expr: 'max_over_time(ALERTS{alertstate="firing"}[230m])', eval_time: 240m, exp_samples: []}

  - name: one error fires, and the alert then clears
    interval: 1m
    input_series:
      - {series: 'dohovir_http_server_errors_total{instance="a"}', values: 0x10 1x20}
      - {series: 'process_start_time_seconds{instance="a"}', values: 0x31}
    alert_rule_test:
      - {alertname: DohovirServerErrors, eval_time: 10m}
      - alertname: DohovirServerErrors
        eval_time: 11m
        exp_alerts: &errors
          - exp_labels: {instance: a}
            exp_annotations: {summary: Calls are answered with 5xx. The log names the outage or the fault.}
      - {alertname: DohovirServerErrors, eval_time: 20m}

  - name: so does one before the first scrape
    interval: 1m
    input_series:
      - {series: 'dohovir_http_server_errors_total{instance="a"}', values: _x10 1x20}
      - {series: 'process_start_time_seconds{instance="a"}', values: _x10 570x20}
    alert_rule_test:
      - {alertname: DohovirServerErrors, eval_time: 11m, exp_alerts: *errors}

  - name: the database goes, and then the process
    interval: 1m
    input_series:
      - {series: 'dohovir_database_up{instance="a"}', values: 1x5 0x5 stale}
    alert_rule_test:
      - alertname: DohovirDatabaseDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {instance: a}
            exp_annotations: {summary: A process cannot read PostgreSQL.}
      - alertname: DohovirAbsent
        eval_time: 18m
        exp_alerts:
          - exp_annotations: {summary: "No process can be scraped, so no other alert can be trusted."}

  - name: the first failed workflow task fires, and so does a later one
    interval: 1m
    input_series:
      - {series: 'temporal_workflow_task_execution_failed_total{instance="a"}', values: _x10 1x19 2x5}
    alert_rule_test:
      - alertname: DohovirWorkflowStuck
        eval_time: 11m
        exp_alerts: &stuck
          - exp_labels: {instance: a}
            exp_annotations: {summary: A run is stuck on a panic or on non-determinism.}
      - {alertname: DohovirWorkflowStuck, eval_time: 25m}
      - {alertname: DohovirWorkflowStuck, eval_time: 31m, exp_alerts: *stuck}

  - name: expiry stops, and reconciliation never runs
    interval: 1m
    input_series:
      - {series: 'dohovir_last_success_timestamp_seconds{task="expiry"}', values: 0x200}
    alert_rule_test:
      - alertname: DohovirTaskLate
        eval_time: 181m
        exp_alerts:
          - exp_labels: {task: expiry}
            exp_annotations: {summary: The hourly expiry has not finished for 3 hours.}
      - alertname: DohovirTaskNeverRan
        eval_time: 181m
        exp_alerts:
          - exp_labels: {task: reconciliation}
            exp_annotations: {summary: The hourly reconciliation has never finished.}

  - name: the other way round
    interval: 1m
    input_series:
      - {series: 'dohovir_last_success_timestamp_seconds{task="reconciliation"}', values: 0x200}
    alert_rule_test:
      - alertname: DohovirTaskLate
        eval_time: 181m
        exp_alerts:
          - exp_labels: {task: reconciliation}
            exp_annotations: {summary: The hourly reconciliation has not finished for 3 hours.}
      - alertname: DohovirTaskNeverRan
        eval_time: 181m
        exp_alerts:
          - exp_labels: {task: expiry}
            exp_annotations: {summary: The hourly expiry has never finished.}

  - name: notices wait
    interval: 1m
    input_series:
      - {series: dohovir_webhook_oldest_undelivered_seconds, values: 0+60x20}
      - {series: dohovir_webhook_disabled_endpoints, values: 0x10 1x10}
      - {series: dohovir_mail_oldest_unsent_seconds, values: 0+60x70}
    alert_rule_test:
      - alertname: DohovirWebhooksLate
        eval_time: 16m
        exp_alerts:
          - exp_annotations: {summary: "An endpoint is failing, or no worker runs. See dohovir webhook list."}
      - {alertname: DohovirWebhookDisabled, eval_time: 10m}
      - alertname: DohovirWebhookDisabled
        eval_time: 11m
        exp_alerts:
          - exp_annotations: {summary: "An endpoint answered 410. Remove it, or enable it with dohovir webhook resend."}
      - {alertname: DohovirMailLate, eval_time: 35m}
      - alertname: DohovirMailLate
        eval_time: 61m
        exp_alerts:
          - exp_annotations: {summary: "The mail server is away, or refuses messages. See the workers' log and dohovir doctor."}
