# promtool test rules deploy/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: Only the service whose steps never end is stuck
    interval: 1m
    input_series:
      - {series: 'biomech_backlog_steps{biomech_service="kinematics"}', values: 4x90}
      - {series: 'biomech_backlog_steps{biomech_service="source-separation"}', values: 900x90}
      - {series: 'biomech_step_duration_seconds_count{biomech_step="source-separation.separate"}', values: 0+2x90}
      - {series: biomech_parked_messages, values: 0x90}
      - {series: biomech_agents_silent, values: 0x90}
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 80m
        exp_samples:
          - labels: 'ALERTS{alertname="BiomechBacklogStuck", alertstate="firing", biomech_service="kinematics", severity="critical"}'
            value: 1

  - name: Each of the others fires
    interval: 1m
    input_series:
      - {series: biomech_parked_messages, values: 1x90}
      - {series: biomech_agents_silent, values: 1x90}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples: [{labels: '{}', value: 3}]
