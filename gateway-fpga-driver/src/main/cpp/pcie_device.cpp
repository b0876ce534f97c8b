// dfc_axil_top behind a mapped file. This plays XDMA: what the host writes to the file becomes
// AXI4-Lite writes, and what AXI4-Lite reads find is put in the file.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <atomic>

#include "board.h"

class PcieBoard : public Board {
public:
    explicit PcieBoard(const char* path) {
        int file = open(path, O_RDWR | O_CREAT, 0600);
        struct stat existing;
        if (file < 0 || fstat(file, &existing)) fail(path);
        uint32_t first = 0;
        bool ours = pread(file, &first, sizeof first, 0) == sizeof first && first == DFCG;
        if (!S_ISREG(existing.st_mode) || (existing.st_size != 0 && !ours)) {
            fail(path, "holds something else; name a new file");
        }
        if (ftruncate(file, BAR_BYTES)) fail(path);
        void* mapped = mmap(nullptr, BAR_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        if (mapped == MAP_FAILED) fail(path);
        bar = static_cast<std::atomic<uint32_t>*>(mapped);
    }

private:
    // Word indices, as in docs/fpga-link.md.
    enum { IDENTITY, VERSION, REQUESTS_TAKEN, ANSWERS_PUT, REQUESTS_PUT, ANSWERS_TAKEN };
    static constexpr int REQUESTS = 1024, ANSWERS = 2048, RING_WORDS = 1024, BAR_BYTES = 16384;
    static constexpr uint32_t DFCG = 0x44464347;
    static constexpr int CLOCKS_PER_TURN = 400;

    std::atomic<uint32_t>* bar;
    uint16_t requestsPut = 0, answersPut = 0, answersTaken = 0;

    uint32_t* history() override {
        return &top.rootp->dfc_axil_top__DOT__link__DOT__core__DOT__interpolator__DOT__history[0];
    }

    void reset() override {
        top.s_axil_awvalid = top.s_axil_wvalid = top.s_axil_arvalid = 0;
        top.s_axil_bready = top.s_axil_rready = 0;
        Board::reset();
        for (int index = ANSWERS_TAKEN; index >= IDENTITY; index--) bar[index] = axiRead(index);
        requestsPut = answersPut = answersTaken = 0;
    }

    void serve() override {
        forwardWrites();
        if (!busy()) return;
        for (int i = 0; i < CLOCKS_PER_TURN; i++) clock();
        publishReads();
    }

    // A file shows no single writes. The counter tells which words of the ring were written before it.
    void forwardWrites() {
        uint16_t put = bar[REQUESTS_PUT];
        if (put != requestsPut) {
            if (uint16_t(put - requestsPut) > RING_WORDS) requestsPut = put - RING_WORDS;
            for (; requestsPut != put; requestsPut++) {
                uint32_t word = bar[REQUESTS + requestsPut % RING_WORDS];
                if (toDevice.passes(word)) axiWrite(REQUESTS + requestsPut % RING_WORDS, word);
            }
            axiWrite(REQUESTS_PUT, put);
            stayBusy();
        }
        uint16_t taken = bar[ANSWERS_TAKEN];
        if (taken != answersTaken) {
            axiWrite(ANSWERS_TAKEN, answersTaken = taken);
            stayBusy();
        }
    }

    void publishReads() {
        uint32_t taken = axiRead(REQUESTS_TAKEN);
        if (bar[REQUESTS_TAKEN].exchange(taken) != taken) stayBusy();
        for (uint16_t put = axiRead(ANSWERS_PUT); answersPut != put; answersPut++) {
            uint32_t word = axiRead(ANSWERS + answersPut % RING_WORDS);
            if (toHost.passes(word)) bar[ANSWERS + answersPut % RING_WORDS] = word;
            stayBusy();
        }
        bar[ANSWERS_PUT] = answersPut;
    }

    // Clocks until a handshake whose other side already stands, and through it.
    void handshake(const CData& other) {
        while (!other) clock();
        clock();
    }

    // Now and then the address comes before the data, and a response has to wait.
    void dawdle() {
        if (now % 7 == 0) clock(), clock();
    }

    void axiWrite(int index, uint32_t word) {
        top.s_axil_awaddr = 4 * index, top.s_axil_awvalid = 1;
        dawdle();
        top.s_axil_wdata = word, top.s_axil_wstrb = 0xF, top.s_axil_wvalid = 1;
        handshake(top.s_axil_wready);
        top.s_axil_awvalid = top.s_axil_wvalid = 0;
        dawdle();
        top.s_axil_bready = 1;
        handshake(top.s_axil_bvalid);
        top.s_axil_bready = 0;
    }

    uint32_t axiRead(int index) {
        top.s_axil_araddr = 4 * index, top.s_axil_arvalid = 1;
        handshake(top.s_axil_arready);
        top.s_axil_araddr = top.s_axil_arvalid = 0;
        dawdle();
        while (!top.s_axil_rvalid) clock();
        uint32_t word = top.s_axil_rdata;
        top.s_axil_rready = 1;
        clock();
        top.s_axil_rready = 0;
        return word;
    }
};

int main(int argc, char** argv) {
    if (argc != 2) fail("usage", "pcie_device PATH");
    PcieBoard(argv[1]).run(std::string("pcie:") + argv[1]);
}
