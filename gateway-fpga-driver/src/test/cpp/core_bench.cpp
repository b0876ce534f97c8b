// Feeds packets to dfc_core and records its answers. In both files a packet is its length and its
// words, each four bytes, low byte first. Prints the clocks from the first word in to the last out.
//
// usage: core_bench REQUESTS ANSWERS SEED     With seed 0 nothing ever waits.
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "Model.h"

int main(int, char** argv) {
    FILE* requests = fopen(argv[1], "rb");
    FILE* answers = fopen(argv[2], "wb");
    const int seed = atoi(argv[3]);
    std::minstd_rand random(seed);

    VerilatedContext context;
    context.randReset(2);
    context.randSeed(seed + 1);
    Model core(&context);
    auto edge = [&](int level) {
        core.clk = level;
        core.eval();
    };
    core.in_valid = core.drdy = core.pps = 0;
    core.rst = 1;
    for (int i = 0; i < 8; i++) edge(0), edge(1);
    core.rst = 0;

    // Chances in 64 that the source offers, and that the sink accepts. They change every so often.
    const unsigned CHANCES[] = {64, 64, 64, 32, 32, 8, 2};
    unsigned offer = 64, accept = 64;
    uint32_t wordsLeft = 0;
    long unanswered = 0, clocks = 0, silence = 0;
    std::vector<uint32_t> answer;
    for (bool ended = false; !ended || unanswered > 0; clocks++) {
        if (seed && clocks % 1000 == 0) offer = CHANCES[random() % 7], accept = CHANCES[random() % 7];
        if (!core.in_valid && !ended && random() % 64 < offer) {
            if (wordsLeft == 0 && !(ended = fread(&wordsLeft, 4, 1, requests) != 1)) unanswered++;
            core.in_valid = !ended && fread(&core.in_data, 4, 1, requests) == 1;
            core.in_last = core.in_valid && --wordsLeft == 0;
        }
        core.out_ready = random() % 64 < accept;
        edge(0);
        bool taken = core.in_valid && core.in_ready;
        if (core.out_valid && core.out_ready) {
            silence = 0;
            answer.push_back(core.out_data);
            if (core.out_last) {
                // The delay counter's reports come unasked.
                if (answer[0] != 0x00800001) {
                    uint32_t length = answer.size();
                    fwrite(&length, 4, 1, answers);
                    fwrite(answer.data(), 4, length, answers);
                    unanswered--;
                }
                answer.clear();
            }
        }
        edge(1);
        if (taken) core.in_valid = 0, core.in_data = random();
        if (++silence > 1'000'000) return fputs("the core hangs\n", stderr), 1;
    }
    printf("%ld\n", clocks);
    return fclose(answers);
}
