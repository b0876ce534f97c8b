// The probe's merging units: what each sends, and when.
#ifndef UNITS_H
#define UNITS_H

#include <signal.h>

#include "wire.h"

static int64_t origin, ended;
// How far the probe was behind its schedule: at the end, and at most in each scored second.
static int64_t behind_nanos, most_behind_nanos[MAX_SECONDS];

static void fill(uint8_t *frame, double seconds) {
  uint8_t pair[16] = {0};
  put(pair, (uint32_t)lround(PEAK * sin(OMEGA * seconds)), 4);
  put(pair + 8, (uint32_t)lround(PEAK * cos(OMEGA * seconds)), 4);
  for (int channel = 0; channel < plan.channels; channel += 2) memcpy(frame + DATA_AT + 8 * channel, pair, sizeof pair);
}

static void send_at(int64_t due, uint8_t batch[][MAX_FRAME_BYTES], int first, int count, int64_t sample) {
  while (now() < due) {
  }
  behind_nanos = wire_send(batch, first, count, sample) - due;
  if (sample < plan.first_scored || sample >= plan.end_scored) return;
  int64_t *most = &most_behind_nanos[(sample - plan.first_scored) / RATE];
  if (behind_nanos > *most) *most = behind_nanos;
}

// The unit that loses its clock keeps a schedule of its own, and so slides past the others. It steps back when the clock
// returns. Sends what is due before `until`.
static void play_adrift(int64_t until) {
  static uint8_t batch[1][MAX_FRAME_BYTES];
  static int64_t sample;
  for (; sample < plan.end_scored + TAIL; sample++) {
    int adrift = plan_adrift(0, sample);
    double late = adrift ? plan.ppm * 1e-6 * (double)(sample - plan.at[CLOCK_LOST]) / RATE : 0;
    int64_t due = origin + llround(((double)sample / RATE + late) * 1e9);
    if (due >= until) return;
    frame_lay_out(batch[0], plan.channels);
    fill(batch[0], (double)(sample % RATE) / RATE + late - plan.lag_seconds);
    frame_address(batch[0], 0, sample, adrift ? 0 : 2);
    send_at(due, batch, 0, 1, sample);
  }
}

// The streams share each period evenly, with a place kept for the one to come. Many streams go in batches, or the probe
// could not keep up.
static void play(pcap_t *rx) {
  static uint8_t batch[MAX_BATCH][MAX_FRAME_BYTES];
  for (int i = 0; i < MAX_BATCH; i++) frame_lay_out(batch[i], plan.channels);
  int most = plan.streams > MAX_BATCH ? MAX_BATCH : 1;
  int places = plan.streams + (plan.at[NEW_STREAM] != NEVER);
  int drifts = plan.at[CLOCK_LOST] != NEVER;
  origin = (now() / SECOND + 1) * SECOND;
  for (; next_sample < plan.end_scored + TAIL; next_sample++) {
    if (next_sample == plan.at[RELOAD]) kill(plan.pid, SIGHUP);
    int streams = plan.streams + (next_sample >= plan.at[NEW_STREAM]);
    for (int first = drifts; first < streams; first += most) {
      int count = streams - first < most ? streams - first : most;
      for (int i = 0; i < count; i++) {
        if (first == drifts) fill(batch[i], (double)(next_sample % RATE) / RATE - plan.lag_seconds);
        frame_address(batch[i], first + i, next_sample, 2);
      }
      int64_t due = origin + llround(((double)next_sample + (double)first / places) / RATE * 1e9);
      if (drifts) play_adrift(due);
      // The last microseconds are a bare spin, so that reading does not make the frame late.
      do pcap_dispatch(rx, 2 * most, receive, NULL);
      while (now() < due - 2000);
      send_at(due, batch, first, count, next_sample);
    }
  }
  for (ended = now(); now() < ended + SECOND / 4;) pcap_dispatch(rx, -1, receive, NULL);
}

static void units_print(void) {
  for (int second = 0; second < (plan.end_scored - plan.first_scored) / RATE; second++) {
    printf("behind@%d=%.0f ", second, most_behind_nanos[second] / 1e3);
  }
  printf("ended-ms=%ld ", ended / 1000000);
  printf("sent=%ld failed=%ld behind=%.0f", (plan.end_scored + TAIL) * plan.streams, failed_sends, behind_nanos / 1e3);
}

#endif
