`default_nettype none

// A UART: eight data bits, no parity, one stop bit. A bit's length need not be a whole number of
// clocks, but must be at least eight.
module dfc_uart #(
    parameter CLOCK_HZ = 100_000_000,
    parameter BAUD     = 12_000_000
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       rx,
    output wire       tx,

    input  wire       in_valid,
    output wire       in_ready,
    input  wire [7:0] in_data,

    output reg        out_valid,
    output reg  [7:0] out_data
);
    // The share of a bit that one clock lasts, in Q24.
    localparam [63:0] EXACT_STEP = (64'd1 << 24) * BAUD / (64'd1 * CLOCK_HZ);
    localparam [24:0] STEP = EXACT_STEP[24:0];

    wire rx_level;
    dfc_synchroniser #(.AT_POWER_UP(1)) synchroniser (.clk(clk), .pin(rx), .level(rx_level));

    reg [24:0] rx_phase, tx_phase;
    reg [3:0]  rx_bits_left, tx_bits_left;
    reg [8:0]  tx_bits = 9'h1FF;

    always @(posedge clk) begin : receive
        out_valid <= 0;
        rx_phase  <= {1'b0, rx_phase[23:0]} + STEP;
        if (rx_bits_left == 0) begin
            // Bits are sampled in their middle. Seeing the start and the carry takes two clocks.
            rx_phase <= (25'd1 << 23) + 25'd2 * STEP;
            if (!rx_level) rx_bits_left <= 10;
        end else if (rx_phase[24]) begin
            rx_bits_left <= rx_bits_left == 10 && rx_level ? 4'd0 : rx_bits_left - 4'd1;
            if (rx_bits_left == 1) out_valid <= rx_level;
            else out_data <= {rx_level, out_data[7:1]};
        end
        if (rst) {rx_bits_left, out_valid} <= 0;
    end

    assign in_ready = tx_phase[24] && tx_bits_left == 0;
    assign tx       = tx_bits[0];

    always @(posedge clk) begin : transmit
        tx_phase <= {1'b0, tx_phase[23:0]} + STEP;
        if (in_valid && in_ready) begin
            {tx_bits, tx_bits_left} <= {in_data, 1'b0, 4'd9};
        end else if (tx_phase[24] && tx_bits_left != 0) begin
            {tx_bits, tx_bits_left} <= {1'b1, tx_bits[8:1], tx_bits_left - 4'd1};
        end
        if (rst) {tx_phase, tx_bits, tx_bits_left} <= {25'd0, 9'h1FF, 4'd0};
    end
endmodule

`default_nettype wire
