rule_files: [../../deploy/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="rejig", instance="a"}', values: "1 1 1 1 1 1 0 0 0" }
      - { series: 'rejig_leader{job="rejig", instance="a"}', values: "1 1 1 1 1 1 stale" }
      - { series: 'rejig_ready{job="rejig", instance="a"}', values: "1 1 0 0 0 1 stale" }
      - { series: 'up{job="rejig", instance="b"}', values: "1x8" }
      - { series: 'rejig_leader{job="rejig", instance="b"}', values: "0x8" }
      - { series: 'rejig_ready{job="rejig", instance="b"}', values: "0x8" }
    alert_rule_test:
      - { eval_time: 4m, alertname: RejigHasNoLeader, exp_alerts: [] }
      - eval_time: 4m
        alertname: RejigCannotWrite
        exp_alerts:
          - exp_labels: { severity: critical, job: rejig, instance: a }
            exp_annotations: { summary: "Changes are refused. The disk may be full." }
      - eval_time: 8m
        alertname: RejigHasNoLeader
        exp_alerts:
          - exp_labels: { severity: critical, job: rejig }
            exp_annotations:
              { summary: "No daemon serves this site, so stations get no new plans." }
