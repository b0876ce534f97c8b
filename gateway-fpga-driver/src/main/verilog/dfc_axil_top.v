`default_nettype none

// The accelerator as a 16 KiB AXI4-Lite slave for XDMA's user BAR, for `--backend pcie:DEVICE`.
// Only whole words are written. Every access is answered OKAY, and none waits for the core.
module dfc_axil_top #(
    parameter CHANNELS = 48,
    parameter CLOCK_HZ = 100_000_000
) (
    input  wire        clk,
    input  wire        rst_n,

    input  wire        s_axil_awvalid,
    output wire        s_axil_awready,
    input  wire [13:0] s_axil_awaddr,
    input  wire        s_axil_wvalid,
    output wire        s_axil_wready,
    input  wire [31:0] s_axil_wdata,
    input  wire [3:0]  s_axil_wstrb,
    output reg         s_axil_bvalid,
    input  wire        s_axil_bready,
    output wire [1:0]  s_axil_bresp,
    input  wire        s_axil_arvalid,
    output wire        s_axil_arready,
    input  wire [13:0] s_axil_araddr,
    output reg         s_axil_rvalid,
    input  wire        s_axil_rready,
    output reg  [31:0] s_axil_rdata,
    output wire [1:0]  s_axil_rresp,

    input  wire        drdy,
    input  wire        pps,
    output wire        data_lost,
    output wire        sync_status
);
    localparam [1:0] OKAY = 0;

    wire        rst, request_valid, answer_valid, answer_ready, answer_last;
    wire [7:0]  request, answer;
    wire [31:0] read_data;
    reg         writing, reading;

    assign {s_axil_awready, s_axil_wready} = {2{writing}};
    assign s_axil_arready = !reading && !s_axil_rvalid;
    assign {s_axil_bresp, s_axil_rresp} = {OKAY, OKAY};

    // The bus is out of reset as soon as AXI says so; the rest follows 18 clocks later.
    always @(posedge clk) begin
        writing <= s_axil_awvalid && s_axil_wvalid && !writing && !s_axil_bvalid;
        reading <= s_axil_arvalid && s_axil_arready;
        if (s_axil_bready) s_axil_bvalid <= 0;
        if (s_axil_rready) s_axil_rvalid <= 0;
        if (writing) s_axil_bvalid <= 1;
        if (reading) {s_axil_rvalid, s_axil_rdata} <= {1'b1, read_data};
        if (!rst_n) {writing, reading, s_axil_bvalid, s_axil_rvalid} <= 0;
    end

    dfc_reset reset (.clk(clk), .rst_n(rst_n), .rst(rst));

    dfc_mailbox rings (
        .clk(clk), .rst(rst),
        .write(writing && &s_axil_wstrb), .write_index(s_axil_awaddr[13:2]), .write_data(s_axil_wdata),
        .read_index(s_axil_araddr[13:2]), .read_data(read_data),
        .in_valid(answer_valid), .in_ready(answer_ready), .in_data(answer), .in_last(answer_last),
        .out_valid(request_valid), .out_data(request)
    );

    dfc_link #(.CHANNELS(CHANNELS), .CLOCK_HZ(CLOCK_HZ)) link (
        .clk(clk), .rst(rst), .in_valid(request_valid), .in_data(request),
        .out_valid(answer_valid), .out_ready(answer_ready), .out_data(answer), .out_last(answer_last),
        .drdy(drdy), .pps(pps), .data_lost(data_lost), .sync_status(sync_status)
    );

    wire unused = &{1'b0, s_axil_awaddr[1:0], s_axil_araddr[1:0]};
endmodule

`default_nettype wire
