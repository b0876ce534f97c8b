# The gateway with Prometheus and Grafana. docs/install.md says how to start it.
# All three use the host's network: the gateway needs the real interfaces, and the others then reach it on loopback.
services:
  gateway:
    build: ..
    image: dfc-gateway
    container_name: dfc-gateway
    network_mode: host
    cap_drop: [ALL]
    cap_add: [NET_RAW] # taken up through a file capability, so no-new-privileges must stay off
    read_only: true
    tmpfs: ["/tmp:exec,mode=1777"] # native libraries are unpacked here
    volumes:
      - ${DFC_CONFIG_DIR:-/etc/dfc-gateway}:/etc/dfc-gateway:ro
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    network_mode: host
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=90d
      - --web.listen-address=127.0.0.1:9090
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.1
    network_mode: host
    environment:
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it to the password for the user admin}
      # A substation has no way out to the internet.
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - grafana:/var/lib/grafana
    restart: unless-stopped

volumes:
  prometheus:
  grafana:
