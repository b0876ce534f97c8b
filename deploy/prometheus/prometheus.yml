# Scrapes one gateway on this machine. List further gateways under targets; each needs an http address that
# this machine can reach. To send alerts on, add an "alerting" section that names your Alertmanager.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: dfc-gateway # the alert DfcGatewayDown looks for this name
    static_configs:
      - targets: ["127.0.0.1:9850"]
