`default_nettype none

// The core behind the link's framing: bytes in, bytes out. Both tops are built on this.
// Nothing pushes back on the bytes that come in; the host keeps within the receiver's buffer.
module dfc_link #(
    parameter CHANNELS = 48,
    parameter CLOCK_HZ = 100_000_000
) (
    input  wire       clk,
    input  wire       rst,

    input  wire       in_valid,
    input  wire [7:0] in_data,

    output wire       out_valid,
    input  wire       out_ready,
    output wire [7:0] out_data,
    output wire       out_last,

    input  wire       drdy,
    input  wire       pps,
    output wire       data_lost,
    output wire       sync_status
);
    wire        request_valid, request_ready, request_last, answer_valid, answer_ready, answer_last;
    wire [31:0] request, answer;

    dfc_frame_receiver receiver (
        .clk(clk), .rst(rst), .in_valid(in_valid), .in_data(in_data),
        .out_valid(request_valid), .out_ready(request_ready), .out_data(request), .out_last(request_last)
    );

    dfc_core #(.CHANNELS(CHANNELS), .CLOCK_HZ(CLOCK_HZ)) core (
        .clk(clk), .rst(rst),
        .in_valid(request_valid), .in_ready(request_ready), .in_data(request), .in_last(request_last),
        .out_valid(answer_valid), .out_ready(answer_ready), .out_data(answer), .out_last(answer_last),
        .drdy(drdy), .pps(pps), .data_lost(data_lost), .sync_status(sync_status)
    );

    dfc_frame_sender sender (
        .clk(clk), .rst(rst),
        .in_valid(answer_valid), .in_ready(answer_ready), .in_data(answer), .in_last(answer_last),
        .out_valid(out_valid), .out_ready(out_ready), .out_data(out_data), .out_last(out_last)
    );
endmodule

`default_nettype wire
