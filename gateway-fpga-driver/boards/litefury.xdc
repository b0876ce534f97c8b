# NOT YET RUN: neither through Vivado nor on a board.
# dfc_axil_top on RHS Research's LiteFury, an Artix-7 in an M.2 slot. The pins are those that
# litex-boards gives for its twin, the Acorn CLE-101. Only PCIe lane 0 is used.

set_property -dict {PACKAGE_PIN J19 IOSTANDARD DIFF_SSTL15} [get_ports oscillator_clk_p]
set_property -dict {PACKAGE_PIN H19 IOSTANDARD DIFF_SSTL15} [get_ports oscillator_clk_n]

set_property PACKAGE_PIN F6 [get_ports {reference_clk_p[0]}]
set_property PACKAGE_PIN E6 [get_ports {reference_clk_n[0]}]
create_clock -name reference -period 10 [get_ports {reference_clk_p[0]}]
set_property -dict {PACKAGE_PIN J1 IOSTANDARD LVCMOS33 PULLUP true} [get_ports perst_n]
set_property -dict {PACKAGE_PIN G1 IOSTANDARD LVCMOS33} [get_ports {clkreq_n[0]}]

# XDMA places lane 0 on another transceiver than the board has it.
set lane [get_cells -hierarchical -filter {REF_NAME == GTPE2_CHANNEL}]
reset_property LOC $lane
set_property LOC GTPE2_CHANNEL_X0Y6 $lane
set_property PACKAGE_PIN B10 [get_ports {pcie_rxp[0]}]
set_property PACKAGE_PIN A10 [get_ports {pcie_rxn[0]}]
set_property PACKAGE_PIN B6 [get_ports {pcie_txp[0]}]
set_property PACKAGE_PIN A6 [get_ports {pcie_txn[0]}]

# Connector P2, and the first two LEDs.
set_property -dict {PACKAGE_PIN J2 IOSTANDARD LVCMOS33 PULLDOWN true} [get_ports drdy]
set_property -dict {PACKAGE_PIN J5 IOSTANDARD LVCMOS33 PULLDOWN true} [get_ports pps]
set_property -dict {PACKAGE_PIN G3 IOSTANDARD LVCMOS33} [get_ports data_lost]
set_property -dict {PACKAGE_PIN H3 IOSTANDARD LVCMOS33} [get_ports sync_status]

set_false_path -from [get_ports {perst_n drdy pps}]
set_false_path -to [get_ports {data_lost sync_status}]
set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]
# The device must be up within 100 ms of power, for the host to find it.
set_property BITSTREAM.GENERAL.COMPRESS TRUE [current_design]
set_property BITSTREAM.CONFIG.SPI_BUSWIDTH 4 [current_design]
set_property BITSTREAM.CONFIG.CONFIGRATE 50 [current_design]
