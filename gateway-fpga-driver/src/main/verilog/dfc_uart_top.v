`default_nettype none

// The accelerator on a serial line, for `--backend uart:DEVICE`.
module dfc_uart_top #(
    parameter CHANNELS = 48,
    parameter CLOCK_HZ = 100_000_000,
    parameter BAUD     = 12_000_000
) (
    input  wire clk,
    input  wire rst_n,
    input  wire rx,
    output wire tx,
    input  wire drdy,
    input  wire pps,
    output wire data_lost,
    output wire sync_status
);
    wire       rst, request_valid, answer_valid, answer_ready, unused_last;
    wire [7:0] request, answer;

    dfc_reset reset (.clk(clk), .rst_n(rst_n), .rst(rst));

    dfc_uart #(.CLOCK_HZ(CLOCK_HZ), .BAUD(BAUD)) uart (
        .clk(clk), .rst(rst), .rx(rx), .tx(tx),
        .in_valid(answer_valid), .in_ready(answer_ready), .in_data(answer),
        .out_valid(request_valid), .out_data(request)
    );

    dfc_link #(.CHANNELS(CHANNELS), .CLOCK_HZ(CLOCK_HZ)) link (
        .clk(clk), .rst(rst), .in_valid(request_valid), .in_data(request),
        .out_valid(answer_valid), .out_ready(answer_ready), .out_data(answer), .out_last(unused_last),
        .drdy(drdy), .pps(pps), .data_lost(data_lost), .sync_status(sync_status)
    );
endmodule

`default_nettype wire
