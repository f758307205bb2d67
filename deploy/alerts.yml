# Prometheus alert rules. Name this file under rule_files, and scrape DOHOVIR_OPS_LISTEN of every process.
groups:
  - name: dohovir
    rules:
      - alert: DohovirServerErrors
        # A young process may have failed before its first scrape, and then nothing increases.
        expr: |
          increase(dohovir_http_server_errors_total[5m]) > 0
          or (dohovir_http_server_errors_total > 0 and time() - process_start_time_seconds < 300)
        annotations:
          summary: Calls are answered with 5xx. The log names the outage or the fault.

      - alert: DohovirDatabaseDown
        expr: dohovir_database_up == 0
        for: 1m
        annotations:
          summary: A process cannot read PostgreSQL.

      - alert: DohovirAbsent
        expr: absent(dohovir_database_up)
        for: 5m
        annotations:
          summary: No process can be scraped, so no other alert can be trusted.

      - alert: DohovirWorkflowStuck
        # The SDK makes this series at the first failure, so it starts above zero.
        expr: |
          increase(temporal_workflow_task_execution_failed_total[5m]) > 0
          or (temporal_workflow_task_execution_failed_total unless last_over_time(temporal_workflow_task_execution_failed_total[1h] offset 5m))
        annotations:
          summary: A run is stuck on a panic or on non-determinism.

      - alert: DohovirTaskLate
        expr: time() - max by (task) (dohovir_last_success_timestamp_seconds{task=~"expiry|reconciliation"}) > 3 * 3600
        annotations:
          summary: The hourly {{ $labels.task }} has not finished for 3 hours.

      - alert: DohovirTaskNeverRan
        expr: |
          absent(dohovir_last_success_timestamp_seconds{task="expiry"})
          or absent(dohovir_last_success_timestamp_seconds{task="reconciliation"})
        for: 3h
        annotations:
          summary: The hourly {{ $labels.task }} has never finished.

      - alert: DohovirWebhooksLate
        expr: max(dohovir_webhook_oldest_undelivered_seconds) > 900
        annotations:
          summary: An endpoint is failing, or no worker runs. See dohovir webhook list.

      - alert: DohovirWebhookDisabled
        expr: max(dohovir_webhook_disabled_endpoints) > 0
        annotations:
          summary: An endpoint answered 410. Remove it, or enable it with dohovir webhook resend.

      - alert: DohovirMailLate
        # Longer than the half hour for which a batch's mail may be held.
        expr: max(dohovir_mail_oldest_unsent_seconds) > 3600
        annotations:
          summary: The mail server is away, or refuses messages. See the workers' log and dohovir doctor.
