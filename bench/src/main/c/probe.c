// Plays merging units at 80 samples a cycle on one or two LANs, and a relay on another interface. Prints one line of name=value, in
// which name@N is a figure of the Nth scored second.
//   probe TX[,TX] RX STREAMS CHANNELS SKIP SECONDS AHEAD LAG_US PPM PID [EVENT=SECOND]...
// The first SKIP seconds are not scored. The waveform lags by LAG_US, and each good and synchronised sample that comes
// back is held against the truth. Latency runs from sending the sample that lies AHEAD later, which completes the
// window, to the kernel's stamp of the output. An event's SECOND counts from when scoring begins:
//   clock-lost, clock-back  Stream 0 drifts by PPM in between. With PPM, clock-lost is 0 unless it is given.
//   lan-lost, lan-back      The first LAN is silent in between.
//   new-stream              One more stream begins. It is counted, but not scored.
//   reload                  PID gets SIGHUP.
#define _GNU_SOURCE
#include "units.h"

int main(int argc, char **argv) {
  if (!plan_read(argc, argv)) {
    fputs("usage: probe TX[,TX] RX STREAMS CHANNELS SKIP SECONDS AHEAD LAG_US PPM PID [EVENT=SECOND]...\n", stderr);
    return 2;
  }
  relay_prepare();
  wire_open();
  pcap_t *rx = port_open(plan.rx, PORT_SV, 1);
  play(rx);
  relay_print(rx);
  units_print();
  putchar('\n');
  return 0;
}
