// The probe's way out: it puts frames on each LAN that is up, and notes when they really went.
#ifndef WIRE_H
#define WIRE_H

#include <linux/if_packet.h>
#include <net/if.h>
#include <sys/socket.h>
#include <time.h>

#include "relay.h"

enum { MAX_BATCH = 16 };
// A send takes a few microseconds. One that takes this long for each frame was interrupted.
static const int64_t STALLED_NANOS = 50000;

static int wire_socket;
static struct sockaddr_ll lan_addresses[MAX_LANS];
static int64_t failed_sends;

static int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  return time.tv_sec * SECOND + time.tv_nsec;
}

// One socket serves both LANs, so that both copies go in one system call.
static void wire_open(void) {
  wire_socket = pcap_fileno(port_open(plan.tx[0], PORT_DEAF, 0));
  for (int lan = 0; lan < plan.lans; lan++) {
    lan_addresses[lan] = (struct sockaddr_ll){.sll_family = AF_PACKET, .sll_ifindex = if_nametoindex(plan.tx[lan])};
    if (lan_addresses[lan].sll_ifindex == 0) {
      perror(plan.tx[lan]);
      exit(1);
    }
  }
}

// Sends one sample of `count` streams from `first` on, and returns when that was.
static int64_t wire_send(uint8_t batch[][MAX_FRAME_BYTES], int first, int count, int64_t sample) {
  static uint8_t trailers[MAX_BATCH * MAX_LANS][TRAILER_BYTES];
  static struct iovec parts[MAX_BATCH * MAX_LANS][2];
  static struct mmsghdr messages[MAX_BATCH * MAX_LANS];
  static uint16_t number;
  int size = frame_size(plan.channels), copies = 0;
  for (int i = 0; i < count; i++, number++) {
    for (int lan = plan_between(LAN_LOST, LAN_BACK, sample); lan < plan.lans; lan++, copies++) {
      frame_trailer(trailers[copies], size, number, lan);
      parts[copies][0] = (struct iovec){batch[i], size};
      parts[copies][1] = (struct iovec){trailers[copies], TRAILER_BYTES};
      messages[copies].msg_hdr = (struct msghdr){.msg_name = &lan_addresses[lan],
                                                 .msg_namelen = sizeof lan_addresses[lan],
                                                 .msg_iov = parts[copies],
                                                 .msg_iovlen = plan.lans > 1 ? 2 : 1};
    }
  }
  int64_t time = now();
  int sent = sendmmsg(wire_socket, messages, copies, 0);
  int64_t after = now();
  failed_sends += copies - (sent < 0 ? 0 : sent);
  // The frames may have left at any time during a stall of the probe, and that must not be blamed on the contender.
  if (after - time > STALLED_NANOS * copies) time = after;
  for (int i = 0; i < count; i++) sent_at[sample % RATE][first + i] = time;
  return time;
}

#endif
