services:
  netdesk:
    build: .
    env_file: .env
    environment:
      REDIS_URL: redis://redis:6379
      NETDESK_HTTP_PORT: "8080"
    ports:
      - 127.0.0.1:8080:8080
    # Lets the unprivileged user open ICMP datagram sockets, so that no capability is needed.
    sysctls:
      net.ipv4.ping_group_range: 1000 1000
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    read_only: true
    # Longer than NETDESK_SHUTDOWN_SECONDS.
    stop_grace_period: 25s
    restart: unless-stopped
    depends_on: [redis]

  redis:
    image: redis:7-alpine
    # Every entry expires, so nothing is saved to disk.
    command: [redis-server, --save, "", --maxmemory, 128mb, --maxmemory-policy, volatile-ttl]
    restart: unless-stopped
