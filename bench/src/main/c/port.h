// Opens an interface with libpcap, set up for the least delay.
#ifndef PORT_H
#define PORT_H

#include <pcap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PORT_SV "ether proto 0x88ba or (vlan and ether proto 0x88ba)"
#define PORT_DEAF "len = 0"

enum { MAX_LANS = 2 };

// Splits "a" or "a,b" in place, and returns how many names there are.
static int port_names(char *list, char *names[MAX_LANS]) {
  names[0] = strsep(&list, ",");
  names[1] = list;
  return list == NULL ? 1 : 2;
}

static pcap_t *port_open(const char *name, const char *filter, int polled) {
  char cause[PCAP_ERRBUF_SIZE];
  struct bpf_program program;
  pcap_t *port = pcap_create(name, cause);
  int failed = port == NULL || pcap_set_snaplen(port, 700) || pcap_set_buffer_size(port, 32 << 20) ||
               pcap_set_immediate_mode(port, 1) || pcap_set_promisc(port, 1) ||
               pcap_set_tstamp_precision(port, PCAP_TSTAMP_PRECISION_NANO) || pcap_activate(port) < 0 ||
               pcap_setdirection(port, PCAP_D_IN) || pcap_compile(port, &program, filter, 1, PCAP_NETMASK_UNKNOWN) ||
               pcap_setfilter(port, &program) || pcap_setnonblock(port, polled, cause);
  if (failed) {
    fprintf(stderr, "%s: %s\n", name, port == NULL ? cause : pcap_geterr(port));
    exit(1);
  }
  return port;
}

// Frames for which the socket had no room.
static unsigned port_drops(pcap_t *port) {
  struct pcap_stat figures;
  if (pcap_stats(port, &figures)) {
    pcap_perror(port, "statistics");
    exit(1);
  }
  return figures.ps_drop;
}

#endif
