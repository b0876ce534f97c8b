# NOT YET RUN: neither through Vivado nor on a board.
# dfc_uart_top on Digilent's Arty S7-25. The pins are those of Digilent's master constraints.

set_property -dict {PACKAGE_PIN R2 IOSTANDARD SSTL135} [get_ports clk]
create_clock -name clk -period 10 [get_ports clk]
# The clock comes in through the DDR3 bank, which needs a reference of half its supply.
set_property INTERNAL_VREF 0.675 [get_iobanks 34]

# The red reset button, and the USB bridge.
set_property -dict {PACKAGE_PIN C18 IOSTANDARD LVCMOS33} [get_ports rst_n]
set_property -dict {PACKAGE_PIN V12 IOSTANDARD LVCMOS33} [get_ports rx]
set_property -dict {PACKAGE_PIN R12 IOSTANDARD LVCMOS33} [get_ports tx]

# Pmod JA, pins 1 and 3: they are on different pairs, so that one edge does not couple into the other.
set_property -dict {PACKAGE_PIN L17 IOSTANDARD LVCMOS33 PULLDOWN true} [get_ports drdy]
set_property -dict {PACKAGE_PIN M14 IOSTANDARD LVCMOS33 PULLDOWN true} [get_ports pps]

# The first two green LEDs.
set_property -dict {PACKAGE_PIN E18 IOSTANDARD LVCMOS33} [get_ports data_lost]
set_property -dict {PACKAGE_PIN F13 IOSTANDARD LVCMOS33} [get_ports sync_status]

set_false_path -from [get_ports {rst_n rx drdy pps}]
set_false_path -to [get_ports {tx data_lost sync_status}]
set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]
