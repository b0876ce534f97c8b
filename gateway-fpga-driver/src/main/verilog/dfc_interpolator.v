`default_nettype none

// Each channel's last 16 samples, and steps 5 and 6 of docs/datapath.md.
//
// A sample that comes in is stored. With `in_compute`, the window that ends with it is then summed,
// one tap a clock, so a result costs taps + 1 clocks.
module dfc_interpolator #(
    parameter CHANNELS = 48
) (
    input  wire               clk,
    input  wire               rst,
    // The profile and the weights must stand until `idle`.
    input  wire        [3:0]  last_tap,
    input  wire               coarse,  // 12 weight bits, not 24
    output reg         [3:0]  tap,
    input  wire signed [25:0] weight,
    output wire               idle,

    input  wire               in_valid,
    output wire               in_ready,
    input  wire        [6:0]  in_channel,
    input  wire        [3:0]  in_row,
    input  wire        [31:0] in_sample,
    input  wire               in_compute,

    output wire               out_valid,
    input  wire               out_ready,
    output wire        [31:0] out_value,
    output wire               out_overflow
);
    localparam ADDRESS_BITS = $clog2(CHANNELS * 16);

    reg [31:0] history[0:CHANNELS*16-1];
    reg        reading;
    reg [6:0]  channel;
    reg [3:0]  row;

    // The multiplier cannot stall, so a window starts only when its result has a place to wait.
    reg [32:0] results[0:3];
    reg [2:0]  started, finished, delivered;

    wire [10:0] write_address = {in_channel, in_row};
    wire [10:0] read_address  = {channel, row};
    wire        take          = in_valid && in_ready;

    assign in_ready  = !reading && started != (delivered ^ 3'd4);
    assign idle      = started == delivered;
    assign out_valid = finished != delivered;
    assign {out_overflow, out_value} = results[delivered[1:0]];

    reg signed [31:0] sample;
    reg signed [25:0] sample_weight;
    reg               sample_first, sample_last;

    always @(posedge clk) begin : store_and_read
        if (take) history[write_address[ADDRESS_BITS-1:0]] <= in_sample;
        sample        <= history[read_address[ADDRESS_BITS-1:0]];
        sample_weight <= weight;
        sample_first  <= reading && tap == 0;
        sample_last   <= reading && tap == last_tap;
        if (reading) begin
            tap     <= tap + 4'd1;
            row     <= row + 4'd1;
            reading <= tap != last_tap;
        end else if (take && in_compute) begin
            tap     <= 0;
            channel <= in_channel;
            row     <= in_row - last_tap;
            reading <= 1;
            started <= started + 3'd1;
        end
        if (rst) {reading, started} <= 0;
    end

    wire signed [61:0] product;
    wire               product_first, product_last;

    dfc_multiplier #(.TAG_BITS(2)) multiplier (
        .clk(clk), .a({{3{sample[31]}}, sample}), .b({{9{sample_weight[25]}}, sample_weight}),
        .addend(42'd0), .in_tag({sample_first, sample_last}),
        .product(product), .out_tag({product_first, product_last})
    );

    reg signed [57:0] sum;
    reg               summed;

    wire signed [57:0] half     = coarse ? 58'sd1 << 11 : 58'sd1 << 23;
    wire signed [45:0] rounded  = coarse ? sum[57:12] : {{12{sum[57]}}, sum[57:24]};
    wire               overflow = rounded[45:31] != {15{rounded[45]}};
    wire        [31:0] value    = overflow ? {rounded[45], {31{!rounded[45]}}} : rounded[31:0];

    always @(posedge clk) begin : accumulate
        sum    <= (product_first ? half : sum) + product[57:0];
        summed <= product_last;
        if (summed) begin
            results[finished[1:0]] <= {overflow, value};
            finished <= finished + 3'd1;
        end
        if (out_valid && out_ready) delivered <= delivered + 3'd1;
        if (rst) {finished, delivered} <= 0;
    end

    wire unused = &{1'b0, product[61:58], write_address, read_address};
endmodule

`default_nettype wire
