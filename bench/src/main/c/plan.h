// What the probe is to play, from its command line. Times are sample numbers, counted from its first.
#ifndef PLAN_H
#define PLAN_H

#include <math.h>

#include "frame.h"
#include "port.h"

enum event { CLOCK_LOST, CLOCK_BACK, LAN_LOST, LAN_BACK, NEW_STREAM, RELOAD, EVENTS };
static const char *const EVENT_NAMES[EVENTS] = {"clock-lost", "clock-back", "lan-lost", "lan-back", "new-stream", "reload"};
// TAIL more samples follow the scored ones, to complete their windows. A fast unit needs as many more as it has gained.
enum { TAIL = 16, MAX_SECONDS = 86400, FIXED_ARGUMENTS = 11 };
static const int64_t SECOND = 1000000000, NEVER = INT64_MAX / 2;
static const double PEAK = 1e7, OMEGA = 2 * M_PI * RATE / 80;

static struct {
  char *tx[MAX_LANS], *rx;
  int lans, streams, channels, ahead, pid;
  double lag_seconds, ppm;
  int64_t first_scored, end_scored, at[EVENTS];
} plan;

static int plan_read_event(char *argument) {
  char *name = strsep(&argument, "=");
  for (int event = 0; event < EVENTS && argument != NULL; event++) {
    if (strcmp(name, EVENT_NAMES[event]) == 0) {
      plan.at[event] = plan.first_scored + llround(atof(argument) * RATE);
      return 1;
    }
  }
  return 0;
}

// Tells whether the arguments make sense.
static int plan_read(int argc, char **argv) {
  if (argc < FIXED_ARGUMENTS) return 0;
  plan.lans = port_names(argv[1], plan.tx);
  plan.rx = argv[2];
  plan.streams = atoi(argv[3]);
  plan.channels = atoi(argv[4]);
  plan.first_scored = llround(atof(argv[5]) * RATE);
  plan.end_scored = plan.first_scored + llround(atof(argv[6]) * RATE);
  plan.ahead = atoi(argv[7]);
  plan.lag_seconds = atof(argv[8]) * 1e-6;
  plan.ppm = atof(argv[9]);
  plan.pid = atoi(argv[10]);
  for (int event = 0; event < EVENTS; event++) plan.at[event] = NEVER;
  if (plan.ppm != 0) plan.at[CLOCK_LOST] = plan.first_scored;
  for (int i = FIXED_ARGUMENTS; i < argc; i++) {
    if (!plan_read_event(argv[i])) return 0;
  }
  return plan.streams >= 1 && plan.streams + (plan.at[NEW_STREAM] != NEVER) <= MAX_STREAMS && plan.channels >= 2 &&
         plan.channels <= MAX_CHANNELS && plan.channels % 2 == 0 && plan.pid > 0 && atof(argv[6]) <= MAX_SECONDS;
}

static int plan_between(enum event from, enum event until, int64_t sample) {
  return sample >= plan.at[from] && sample < plan.at[until];
}

// Only stream 0 ever loses its clock.
static int plan_adrift(int stream, int64_t sample) { return stream == 0 && plan_between(CLOCK_LOST, CLOCK_BACK, sample); }

#endif
