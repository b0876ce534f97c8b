// Plays rising edges on dfc_delay_counter's pins. Whenever the counter says that it has changed,
// prints the clock, and the two words that dfc_core would report.
//
// usage: counter_bench 50|60 EVENTS     A line of EVENTS is a clock and `pps`, `drdy` or `end`, in order.
#include <cstdio>
#include <fstream>
#include <string>

#include "Model.h"

int main(int, char** argv) {
    const long PULSE_CLOCKS = 10;
    VerilatedContext context;
    context.randReset(2);
    Model counter(&context);
    auto clock = [&] {
        counter.clk = 0;
        counter.eval();
        counter.clk = 1;
        counter.eval();
    };
    counter.sixty_hertz = std::string(argv[1]) == "60";
    counter.pps = counter.drdy = 0;
    counter.rst = 1;
    for (int i = 0; i < 8; i++) clock();
    counter.rst = 0;

    std::ifstream events(argv[2]);
    std::string pin;
    long now = 0, ppsUntil = 0, drdyUntil = 0;
    for (long tick; events >> tick >> pin;) {
        for (; now < tick; now++) {
            counter.pps = now < ppsUntil;
            counter.drdy = now < drdyUntil;
            clock();
            if (counter.changed) {
                int word = unsigned(counter.sync_status) << 31 | counter.data_lost << 30 | counter.edge_valid << 29
                    | counter.edge_checkpoint << 23 | counter.edge_ticks;
                printf("%ld %d %d\n", now, word, counter.second_ticks);
            }
        }
        if (pin != "end") (pin == "pps" ? ppsUntil : drdyUntil) = now + PULSE_CLOCKS;
    }
}
