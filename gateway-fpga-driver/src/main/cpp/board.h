// What both simulated boards share: the clock, the pins, and the commands on standard input that
// docs/accelerator.md lists. The clock runs only while there is work, so its time is not the wall's.
#pragma once

#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <sstream>
#include <string>

#include "Model.h"
#include "Model___024root.h"

[[noreturn]] inline void fail(const std::string& what, const char* cause = strerror(errno)) {
    fprintf(stderr, "%s: %s\n", what.c_str(), cause);
    exit(1);
}

// Harm to be done, once, to the next data that goes one way over the link.
struct Damage {
    bool corrupt = false, drop = false;

    // Returns false if the data is lost.
    template <typename Data>
    bool passes(Data& data) {
        if (std::exchange(corrupt, false)) data ^= 0x10;
        return !std::exchange(drop, false);
    }
};

class Board {
public:
    virtual ~Board() = default;

    [[noreturn]] void run(const std::string& backend) {
        signal(SIGTTIN, SIG_IGN);  // in a shell's background, standard input then just ends
        reset();
        say("ready: --backend " + backend);
        for (;;) {
            bool busy = !stalled && (now < busyUntil || now < runUntil);
            pollfd waitFor[] = {{commands, POLLIN, 0}, {stalled ? -1 : hostDescriptor(), POLLIN, 0}};
            timespec pause{0, busy ? 0 : IDLE_NANOS};
            ppoll(waitFor, 2, &pause, nullptr);
            if (waitFor[0].revents) readCommands();
            if (!stalled) serve();
            if (runUntil && now >= runUntil) {
                runUntil = 0;
                say("ok");
            }
        }
    }

protected:
    // Longer than the core ever works without a word going in or out.
    static constexpr uint64_t QUIET_CLOCKS = 800;

    VerilatedContext context;
    Model top{randomised(context)};
    Damage toDevice, toHost;
    uint64_t now = 0;

    // Moves data between the host and the model, and runs the clock for a while if busy().
    virtual void serve() = 0;
    virtual int hostDescriptor() const { return -1; }
    virtual uint32_t* history() = 0;

    virtual void reset() {
        top.rst_n = 0;
        for (int i = 0; i < 4; i++) clock();
        top.rst_n = 1;
        for (int i = 0; i < 32; i++) clock();
    }

    bool busy() const { return now < busyUntil || now < runUntil; }
    void stayBusy() { busyUntil = now + QUIET_CLOCKS; }

    void clock() {
        top.pps = pulse(ppsEdges);
        top.drdy = pulse(drdyEdges);
        if (stuck) {
            for (int row = 0; row < 16; row++) history()[row] |= 1u << 30;
        }
        top.clk = 0;
        top.eval();
        top.clk = 1;
        top.eval();
        now++;
    }

private:
    static constexpr long IDLE_NANOS = 50'000;
    static constexpr uint64_t PULSE_CLOCKS = 10;

    int commands = STDIN_FILENO;
    std::string typed;
    std::deque<uint64_t> ppsEdges, drdyEdges;
    uint64_t busyUntil = 0, runUntil = 0;
    bool stalled = false, stuck = false;

    static VerilatedContext* randomised(VerilatedContext& context) {
        context.randReset(2);
        context.randSeed(1);
        return &context;
    }

    static void say(const std::string& line) {
        puts(line.c_str());
        fflush(stdout);
    }

    bool pulse(std::deque<uint64_t>& edges) {
        if (edges.empty() || now < edges.front()) return false;
        if (now == edges.front() + PULSE_CLOCKS) edges.pop_front();
        stayBusy();
        return true;
    }

    void readCommands() {
        char bytes[4096];
        ssize_t count = read(commands, bytes, sizeof bytes);
        if (count <= 0) commands = -1;
        if (count > 0) typed.append(bytes, count);
        for (size_t end; (end = typed.find('\n')) != std::string::npos; typed.erase(0, end + 1)) {
            std::string answer = obey(typed.substr(0, end));
            if (!answer.empty()) say(answer);
        }
    }

    std::string obey(const std::string& line) {
        if (line == "reset") reset();
        else if (line == "stall" || line == "resume") stalled = line == "stall";
        else if (line == "break" || line == "mend") stuck = line == "break";
        else if (line == "corrupt request") toDevice.corrupt = true;
        else if (line == "corrupt answer") toHost.corrupt = true;
        else if (line == "drop request") toDevice.drop = true;
        else if (line == "drop answer") toHost.drop = true;
        else if (line == "now") return std::to_string(now);
        else return schedule(line);
        return "ok";
    }

    // `run` is answered when the clock gets there.
    std::string schedule(const std::string& line) {
        std::string verb;
        uint64_t tick;
        if (!(std::istringstream(line) >> verb >> tick) || (verb != "pps" && verb != "drdy" && verb != "run")) {
            return "unknown command; docs/accelerator.md lists them";
        }
        if (verb == "run") {
            runUntil = std::max<uint64_t>(tick, 1);
            return "";
        }
        std::deque<uint64_t>& edges = verb == "pps" ? ppsEdges : drdyEdges;
        if (tick < now || (!edges.empty() && tick <= edges.back() + PULSE_CLOCKS + 1)) return "that clock is past";
        edges.push_back(tick);
        return "ok";
    }
};
