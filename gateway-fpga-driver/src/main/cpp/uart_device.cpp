// dfc_uart_top behind a pseudo-terminal. This plays the USB bridge: it turns the host's bytes into
// levels on the rx pin, bit by bit, and the levels on the tx pin into bytes.
#include <fcntl.h>
#include <sys/stat.h>
#include <termios.h>

#include "board.h"

class UartBoard : public Board {
public:
    explicit UartBoard(const char* link) : terminal(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK)) {
        if (terminal < 0 || grantpt(terminal) || unlockpt(terminal)) fail("pseudo-terminal");
        // Held open, so that the terminal outlives each host that uses it.
        int hostSide = open(ptsname(terminal), O_RDWR | O_NOCTTY);
        termios settings;
        if (hostSide < 0 || tcgetattr(hostSide, &settings)) fail("pseudo-terminal");
        cfmakeraw(&settings);
        tcsetattr(hostSide, TCSANOW, &settings);

        struct stat existing;
        if (lstat(link, &existing) == 0 && S_ISLNK(existing.st_mode)) unlink(link);
        if (symlink(ptsname(terminal), link)) fail(link);
        top.rx = 1;
    }

private:
    // The bridge has a crystal of its own: 12 Mbaud, and 0.2 % off.
    static constexpr double BITS_PER_CLOCK = 0.12 * 1.002;
    static constexpr int CLOCKS_PER_TURN = 2000;

    const int terminal;
    std::deque<uint8_t> toSend;
    std::string received;
    double sendingBit = 0, receivingBit = -1;
    int bitsReceived = 0;
    unsigned shiftedIn = 0;

    int hostDescriptor() const override { return terminal; }

    uint32_t* history() override {
        return &top.rootp->dfc_uart_top__DOT__link__DOT__core__DOT__interpolator__DOT__history[0];
    }

    void serve() override {
        uint8_t bytes[4096];
        ssize_t count = read(terminal, bytes, sizeof bytes);
        for (ssize_t i = 0; i < count; i++) {
            if (toDevice.passes(bytes[i])) toSend.push_back(bytes[i]);
            stayBusy();
        }
        for (int i = 0; i < CLOCKS_PER_TURN && busy(); i++) {
            driveRx();
            clock();
            watchTx();
        }
        // As on a real line, what the host has no room for is lost.
        if (!received.empty() && write(terminal, received.data(), received.size()) < 0 && errno != EAGAIN) {
            fail("pseudo-terminal");
        }
        received.clear();
    }

    void driveRx() {
        if (toSend.empty()) return;
        stayBusy();
        unsigned framed = 0x200 | toSend.front() << 1;
        top.rx = framed >> int(sendingBit) & 1;
        sendingBit += BITS_PER_CLOCK;
        if (sendingBit >= 10) {
            sendingBit -= 10;
            toSend.pop_front();
        }
    }

    void watchTx() {
        if (receivingBit < 0) {
            if (!top.tx) receivingBit = BITS_PER_CLOCK, bitsReceived = 0;
            return;
        }
        stayBusy();
        receivingBit += BITS_PER_CLOCK;
        if (receivingBit < bitsReceived + 0.5) return;
        shiftedIn = shiftedIn >> 1 | top.tx << 9;
        if (++bitsReceived < 10) return;
        uint8_t byte = shiftedIn >> 1;
        if (top.tx && toHost.passes(byte)) received.push_back(byte);
        receivingBit = -1;
    }
};

int main(int argc, char** argv) {
    if (argc != 2) fail("usage", "uart_device PATH");
    UartBoard(argv[1]).run(std::string("uart:") + argv[1]);
}
