// The baseline: copies SV frames from one interface to another with libpcap, and corrects nothing. Of two inputs it
// passes on the first copy of each of the probe's samples. At SIGTERM it prints how many frames the kernel dropped.
//   forward IN[,IN] OUT
#include <poll.h>
#include <signal.h>

#include "frame.h"
#include "port.h"

// So that one input's backlog does not starve the other.
enum { FRAMES_PER_TURN = 64 };

static int32_t passed_number[RATE][MAX_STREAMS];
static volatile sig_atomic_t stopping;

static void stop(int number) { stopping = number; }

static void pass_on(u_char *output, const struct pcap_pkthdr *header, const u_char *frame) {
  pcap_inject((pcap_t *)output, frame, header->caplen);
}

// Each sample is remembered, and not only the newest, because a LAN that returns may overtake the other's backlog.
static void pass_on_first(u_char *output, const struct pcap_pkthdr *header, const u_char *frame) {
  int32_t number = frame_number(frame, header->caplen), *passed = &passed_number[frame_count(frame)][frame_stream(frame)];
  if (*passed == number) return;
  *passed = number;
  // A 16-bit number may recur at the same count a second later, so each is forgotten after half a second.
  passed_number[(frame_count(frame) + RATE / 2) % RATE][frame_stream(frame)] = -1;
  pass_on(output, header, frame);
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("usage: forward IN[,IN] OUT\n", stderr);
    return 2;
  }
  // It gets the same events as the gateway, and has nothing to reload.
  signal(SIGHUP, SIG_IGN);
  signal(SIGTERM, stop);
  memset(passed_number, -1, sizeof passed_number);
  char *names[MAX_LANS];
  pcap_t *inputs[MAX_LANS], *output = port_open(argv[2], PORT_DEAF, 0);
  struct pollfd waits[MAX_LANS];
  int lans = port_names(argv[1], names);
  for (int lan = 0; lan < lans; lan++) {
    inputs[lan] = port_open(names[lan], PORT_SV, 1);
    waits[lan] = (struct pollfd){.fd = pcap_get_selectable_fd(inputs[lan]), .events = POLLIN};
  }
  pcap_handler handle = lans > 1 ? pass_on_first : pass_on;
  // The timeout is for a signal that comes just before the wait.
  while (!stopping) {
    if (poll(waits, lans, 1000) <= 0) continue;
    for (int lan = 0; lan < lans; lan++) {
      if (waits[lan].revents && pcap_dispatch(inputs[lan], FRAMES_PER_TURN, handle, (u_char *)output) < 0) {
        pcap_perror(inputs[lan], names[lan]);
        return 1;
      }
    }
  }
  unsigned drops = 0;
  for (int lan = 0; lan < lans; lan++) drops += port_drops(inputs[lan]);
  printf("%u\n", drops);
  return 0;
}
