/**
 * Names that are also everyday words in logs and configurations. One of these is replaced only where the text says
 * that it is a name. Otherwise a user called "admin" would turn each "admin down" into a placeholder.
 */
export const COMMON_WORDS: ReadonlySet<string> = new Set(
  `admin administrator root user users guest test testing demo default operator manager monitor monitoring support
   service services system sys daemon nobody anonymous public private backup deploy build dev prod production staging lab
   ops noc netadmin network security audit service-account super superuser owner staff team office home local localhost
   remote main master primary secondary standby active passive node host hostname server client peer device router switch
   firewall gateway bridge proxy relay core edge access leaf spine border branch hub spoke wan lan vlan vpn dmz wifi
   wireless mgmt management console terminal internet inside outside internal external uplink trunk tunnel cluster
   web www www-data mail email news ftp sftp tftp ssh ssh2 sshd telnet http https dns dhcp ntp snmp smtp ldap radius tacacs
   syslog log logs logging cron sync bin app api data database sql cache git svn docker nginx apache tomcat jenkins
   mysql postgres oracle redis mongo postfix dovecot nagios zabbix ansible vagrant python java php
   linux ubuntu debian centos fedora windows android cisco juniper arista fortinet fortigate mikrotik huawei aruba
   ios nxos eos veos junos vsrx vyos pfsense routeros asa ipv4 ipv6 tcp udp icmp bgp ospf eth0 eth1 vlan1 md5 sha1 sha256
   netconf restconf grpc gnmi snmpv3 tacplus ethernet loopback vrf vpc evpn mpls ipsec nat nexus read-only read-write
   readonly network-admin network-operator super-user encrypted encryption description community
   name password pass secret key login logout session account group role profile policy config configuration interface
   port address route version status state type mode level time date file line link info message event alert
   accepted failed invalid closed opened open close connection connect disconnect received sent request response
   authentication authorized start stop end exit set get show read write view run new old all any one two
   permit deny allow block drop match input output source destination enable disable down first last next other
   example sample temp tmp work shell sudo true false this that has have can will may`.split(/\s+/),
);
