# NOT YET RUN: neither through Vivado nor on a board.
# Builds target/vivado/BOARD.bit, and fails if timing does not close.
#
#     vivado -mode batch -source boards/build.tcl -tclargs arty-s7-25|litefury

set parts {arty-s7-25 xc7s25csga324-1 litefury xc7a100tfgg484-2}
set board [lindex $argv 0]
if {![dict exists $parts $board]} {
    error "name a board: [dict keys $parts]"
}
set module [file dirname [file dirname [file normalize [info script]]]]
set out $module/target/vivado

proc add_ip {name type settings} {
    set cell [create_bd_cell -type ip -vlnv [lindex [lsort [get_ipdefs xilinx.com:ip:$type:*]] end] $name]
    dict for {key value} $settings {
        lappend properties CONFIG.$key $value
    }
    set_property -dict $properties $cell
}

proc join_pins {args} {
    connect_bd_net [get_bd_pins $args]
}

proc expose_pin {pin name} {
    make_bd_pins_external -name $name [get_bd_pins $pin]
}

proc expose_interface {pin name} {
    make_bd_intf_pins_external -name $name [get_bd_intf_pins $pin]
}

# XDMA's user BAR leads to the accelerator. Its DMA channels are not used. The accelerator runs from
# the board's own oscillator, because the slot's clock may be spread, which the delay counter would see.
proc design_with_xdma {} {
    create_bd_design card
    add_ip xdma xdma {
        pl_link_cap_max_link_width X1 pl_link_cap_max_link_speed 5.0_GT/s xdma_axi_intf_mm AXI_Stream
        axilite_master_en true axilite_master_scale Kilobytes axilite_master_size 64
    }
    add_ip reference util_ds_buf {C_BUF_TYPE IBUFDSGTE}
    add_ip clock clk_wiz {
        PRIM_SOURCE Differential_clock_capable_pin PRIM_IN_FREQ 200 CLKOUT1_REQUESTED_OUT_FREQ 100 USE_RESET false
    }
    add_ip crossing smartconnect {NUM_SI 1 NUM_MI 1 NUM_CLKS 2}
    add_ip reset proc_sys_reset {C_EXT_RST_WIDTH 1}
    add_ip low xlconstant {CONST_VAL 0}
    create_bd_cell -type module -reference dfc_axil_top accelerator

    connect_bd_intf_net [get_bd_intf_pins xdma/M_AXI_LITE] [get_bd_intf_pins crossing/S00_AXI]
    connect_bd_intf_net [get_bd_intf_pins crossing/M00_AXI] [get_bd_intf_pins accelerator/s_axil]
    connect_bd_intf_net [get_bd_intf_pins xdma/M_AXIS_H2C_0] [get_bd_intf_pins xdma/S_AXIS_C2H_0]
    join_pins reference/IBUF_OUT xdma/sys_clk
    join_pins xdma/axi_aclk crossing/aclk
    join_pins xdma/axi_aresetn crossing/aresetn reset/ext_reset_in
    join_pins clock/clk_out1 crossing/aclk1 reset/slowest_sync_clk accelerator/clk
    join_pins clock/locked reset/dcm_locked
    join_pins reset/peripheral_aresetn accelerator/rst_n

    expose_interface xdma/pcie_mgt pcie
    expose_interface reference/CLK_IN_D reference
    expose_interface clock/CLK_IN1_D oscillator
    set_property CONFIG.FREQ_HZ 200000000 [get_bd_intf_ports oscillator]
    expose_pin xdma/sys_rst_n perst_n
    expose_pin low/dout clkreq_n
    join_pins low/dout xdma/usr_irq_req
    foreach pin {drdy pps data_lost sync_status} {
        expose_pin accelerator/$pin $pin
    }

    assign_bd_address -offset 0 -range 16K [get_bd_addr_segs accelerator/s_axil/*]
    validate_bd_design
    save_bd_design
    add_files [make_wrapper -top -files [get_files card.bd]]
    return card_wrapper
}

create_project -force $board $out/$board -part [dict get $parts $board]
add_files [glob $module/src/main/verilog/*.v]
add_files -fileset constrs_1 $module/boards/$board.xdc
set_property top [expr {$board eq "litefury" ? [design_with_xdma] : "dfc_uart_top"}] [current_fileset]

launch_runs impl_1
wait_on_run impl_1
open_run impl_1
report_utilization -file $out/$board-utilisation.txt
report_timing_summary -file $out/$board-timing.txt
foreach check {-setup -hold} {
    if {[get_property SLACK [get_timing_paths $check]] < 0} {
        error "timing does not close; see $out/$board-timing.txt"
    }
}
write_bitstream -force $out/$board.bit
