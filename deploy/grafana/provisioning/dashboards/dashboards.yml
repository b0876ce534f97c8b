apiVersion: 1

providers:
  - name: dfc-gateway
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
