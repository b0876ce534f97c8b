// The probe's relay: it times what comes back, and holds each good and synchronised sample against the truth.
#ifndef RELAY_H
#define RELAY_H

#include "plan.h"

enum { BINS = 1 << 22, BIN_NANOS = 50 };
// Ten times the protection profile's error on this signal, which is mostly rounding.
static const double WRONG = 2e-6;
// What the gateway promises of a sample that it claims in a holdover.
static const double WRONG_HELD_US = 4;

// Written by the units.
static int64_t next_sample, sent_at[RATE][MAX_STREAMS];

static int64_t newest[MAX_STREAMS], received[MAX_STREAMS];
static int64_t frames, disordered, flagged, unclaimed, wrong, frames_before, frames_after, newcomer_frames;
static int64_t timed, longest_held_nanos;
static uint32_t histogram[BINS];
static struct {
  int64_t frames, longest_nanos;
} by_second[MAX_SECONDS];
static double worst_held_us, worst_steady_us;
static double truth[RATE][2];

static void relay_prepare(void) {
  for (int count = 0; count < RATE; count++) {
    truth[count][0] = PEAK * sin(OMEGA * count / RATE);
    truth[count][1] = PEAK * cos(OMEGA * count / RATE);
  }
  // Touched now, so that no page fault falls into the run.
  memset(sent_at, 1, sizeof sent_at);
  memset(newest, -1, sizeof newest);
  for (int bin = 0; bin < BINS; bin += 512) *(volatile uint32_t *)&histogram[bin] = 0;
  for (int second = 0; second < MAX_SECONDS; second++) *(volatile int64_t *)&by_second[second].frames = 0;
}

static void score(int stream, int64_t sample, const uint8_t *frame) {
  if (word(frame + DATA_AT + 4) & 3 || word(frame + DATA_AT + 12) & 3) {
    flagged++;
    return;
  }
  if (frame[SYNCH_AT] == 0) {
    unclaimed++;
    return;
  }
  const double *right = truth[sample % RATE];
  double error = hypot(word(frame + DATA_AT) - right[0], word(frame + DATA_AT + 8) - right[1]) / PEAK;
  if (!plan_adrift(stream, sample) && !plan_adrift(stream, sample + plan.ahead)) {
    wrong += error > WRONG;
    return;
  }
  double error_us = error / OMEGA * 1e6;
  wrong += error_us > WRONG_HELD_US;
  worst_held_us = fmax(worst_held_us, error_us);
  if (sample >= plan.at[CLOCK_LOST] + RATE) worst_steady_us = fmax(worst_steady_us, error_us);
}

// In a holdover the gateway keeps a late frame's samples back on purpose, so the held stream's waits stand apart.
static void time_wait(int stream, int64_t sample, int64_t stamp, int64_t *longest_nanos) {
  int64_t waited = stamp - sent_at[(sample + plan.ahead) % RATE][stream];
  if (plan_adrift(stream, sample + plan.ahead)) {
    longest_nanos = &longest_held_nanos;
  } else {
    histogram[waited < 0 ? 0 : waited / BIN_NANOS < BINS ? waited / BIN_NANOS : BINS - 1]++;
    timed++;
  }
  if (waited > *longest_nanos) *longest_nanos = waited;
}

static void receive(u_char *unused, const struct pcap_pkthdr *header, const u_char *frame) {
  (void)unused;
  int stream = frame_stream(frame), count = frame_count(frame);
  int64_t sample = count + RATE * (int64_t)floor((next_sample + RATE / 8 - count) / (double)RATE);
  newcomer_frames += stream == plan.streams;
  if (stream < 0 || stream >= plan.streams) return;
  frames_before += sample < plan.first_scored;
  frames_after += sample >= plan.end_scored;
  if (sample < plan.first_scored || sample >= plan.end_scored) return;
  disordered += sample <= newest[stream];
  newest[stream] = sample;
  frames++;
  received[stream]++;
  by_second[(sample - plan.first_scored) / RATE].frames++;
  // A wait belongs to the second in which it begins, so that an event's first frame counts toward the event.
  int64_t completing = sample + plan.ahead < plan.end_scored ? sample + plan.ahead : sample;
  int64_t stamp = header->ts.tv_sec * SECOND + header->ts.tv_usec;
  time_wait(stream, sample, stamp, &by_second[(completing - plan.first_scored) / RATE].longest_nanos);
  if (plan.ahead > 0) score(stream, sample, frame);
}

static double percentile_us(double share) {
  int64_t below = 0;
  int bin = 0;
  while (bin < BINS - 1 && (below += histogram[bin]) < share * (double)timed) bin++;
  return (bin + 0.5) * BIN_NANOS / 1e3;
}

static void relay_print(pcap_t *rx) {
  int64_t scored = plan.end_scored - plan.first_scored;
  int whole = 0;
  for (int stream = 0; stream < plan.streams; stream++) whole += received[stream] == scored;
  printf("whole=%d frames=%ld lost=%ld disordered=%ld flagged=%ld unclaimed=%ld wrong=%ld ", whole, frames,
         scored * plan.streams - frames + disordered, disordered, flagged, unclaimed, wrong);
  printf("p50=%.2f p99=%.2f p999=%.2f max=%.2f held=%.3f steady=%.3f held-wait=%.0f ", percentile_us(0.5),
         percentile_us(0.99), percentile_us(0.999), percentile_us(1), worst_held_us, worst_steady_us,
         longest_held_nanos / 1e3);
  printf("missing-before=%ld missing-after=%ld newcomer=%ld drops=%u ", plan.first_scored * plan.streams - frames_before,
         TAIL * plan.streams - frames_after, newcomer_frames, port_drops(rx));
  for (int second = 0; second < scored / RATE; second++) {
    printf("longest@%d=%.1f missing@%d=%ld ", second, by_second[second].longest_nanos / 1e3, second,
           RATE * plan.streams - by_second[second].frames);
  }
}

#endif
