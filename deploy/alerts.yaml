# Prometheus rules, for the names that the services' metrics get when they arrive by OTLP.
groups:
  - name: biomech
    rules:
      - alert: BiomechNoGateway
        expr: absent(biomech_backlog_steps)
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: No gateway reports, or none can read the store. Sites cannot upload.

      - alert: BiomechBacklogStuck
        # Longer than a step may take.
        expr: |
          max by (biomech_service) (biomech_backlog_steps) > 0
          unless on (biomech_service)
          label_replace(
            increase(biomech_step_duration_seconds_count[30m]) > 0, "biomech_service", "$1", "biomech_step", "([^.]+)[.].*")
        for: 30m
        labels: {severity: critical}
        annotations:
          summary: Steps of {{ $labels.biomech_service }} are queued and none ends. Check its workers and the broker.

      - alert: BiomechMessagesParked
        expr: max(biomech_parked_messages) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Messages wait in an error queue. The console's Operations page says why, and can send them again.

      - alert: BiomechAgentSilent
        expr: max(biomech_agents_silent) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A site's agent has stopped reporting. The console's Operations page says which.
