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
    # Monitors must survive a restart, and must not be evicted.
    command: [redis-server, --appendonly, "yes", --save, "", --maxmemory, 256mb, --maxmemory-policy, noeviction]
    volumes:
      - redis-data:/data
    restart: unless-stopped

volumes:
  redis-data:
