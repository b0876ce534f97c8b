# Lints, simulates and synthesises the Verilog. The tests and ./simulate-device call this.
VERILOG := $(wildcard src/main/verilog/*.v)
OUT := target/verilog
VERILATOR_INCLUDE := $(shell verilator --getenv VERILATOR_ROOT)/include
CXXFLAGS := -std=c++17 -O2 -Isrc/main/cpp -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
RUNTIME := $(OUT)/verilated.o $(OUT)/verilated_threads.o

.PHONY: lint synthesis
.SECONDARY:
.DELETE_ON_ERROR:

lint:
	for top in dfc_core dfc_uart_top dfc_axil_top; do \
	    verilator --lint-only -Wall --top-module $$top $(VERILOG) || exit; done

synthesis: $(OUT)/dfc_core.8.txt $(OUT)/dfc_uart_top.48.txt $(OUT)/dfc_axil_top.48.txt
	@grep -hE '^ +[A-Z][A-Z0-9]+ +[0-9]+$$|^===|^Longest|^Latest' $^

# TOP.CHANNELS.txt: the cells, the longest path through logic cells, and its delay without routing.
$(OUT)/%.txt: $(VERILOG) | $(OUT)
	yosys -q -p 'read_verilog $(VERILOG)' \
	    -p 'chparam -set CHANNELS $(subst .,,$(suffix $*)) $(basename $*)' \
	    -p 'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -top $(basename $*); check -assert' \
	    -p 'tee -o $@ stat' \
	    -p 'tee -a $@ ltp t:LUT* t:INV t:MUXF* t:CARRY4 w:*' \
	    -p 'read_verilog -lib -specify -overwrite +/xilinx/cells_sim.v; tee -q -a $@ sta'

$(OUT)/uart_device: TOP := dfc_uart_top
$(OUT)/pcie_device: TOP := dfc_axil_top
$(OUT)/core_bench: TOP := dfc_core
$(OUT)/counter_bench: TOP := dfc_delay_counter
vpath %.cpp src/main/cpp src/test/cpp $(VERILATOR_INCLUDE)

# Registers and memories start with random bits, so that nothing can lean on a value that no reset gives.
$(OUT)/%: %.cpp src/main/cpp/board.h src/main/cpp/faults.vlt $(VERILOG) $(RUNTIME)
	rm -rf $@.d
	verilator --cc -O3 --x-initial unique --inline-mult 0 --prefix Model --top-module $(TOP) --Mdir $@.d \
	    src/main/cpp/faults.vlt $(VERILOG)
	cat $@.d/*.cpp $< > $@.d/all.cc
	$(CXX) $(CXXFLAGS) -I$@.d $@.d/all.cc $(RUNTIME) -pthread -o $@

$(OUT)/%.o: %.cpp | $(OUT)
	$(CXX) $(CXXFLAGS) -O0 -c $< -o $@

$(OUT):
	mkdir -p $@
