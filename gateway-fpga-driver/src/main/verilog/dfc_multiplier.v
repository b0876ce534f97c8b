`default_nettype none

// product = a * b + addend, six clocks later, one a clock. The tag travels with it.
//
// Each operand is split into a signed 18-bit and an unsigned 17-bit half, and the four partial
// products are summed in a chain, so that each fits a multiplier block with its own adder.
// The product must fit 62 bits.
module dfc_multiplier #(
    parameter TAG_BITS = 1
) (
    input  wire                clk,
    input  wire signed [34:0]  a,
    input  wire signed [34:0]  b,
    input  wire        [41:0]  addend,
    input  wire [TAG_BITS-1:0] in_tag,
    output wire signed [61:0]  product,
    output wire [TAG_BITS-1:0] out_tag
);
    localparam LATENCY = 6;

    // A name ends in the clock after which its value stands.
    reg signed [34:0] a1, a2, a3, b1, b2, b3;
    reg signed [17:0] a_high4, b_high4;
    reg        [41:0] addend1, addend2;
    reg signed [35:0] low_low2, high_low3, low_high4;
    reg signed [27:0] high_high5;
    reg signed [44:0] sum3;
    reg signed [44:0] sum4, sum5;
    reg signed [27:0] sum6;
    reg        [16:0] bottom4, bottom5, bottom6, middle6;
    reg [LATENCY*TAG_BITS-1:0] tags;

    always @(posedge clk) begin
        {a1, a2, a3} <= {a, a1, a2};
        {b1, b2, b3} <= {b, b1, b2};
        {a_high4, b_high4} <= {a3[34:17], b3[34:17]};
        {addend1, addend2} <= {addend, addend1};

        low_low2   <= $signed({1'b0, a1[16:0]}) * $signed({1'b0, b1[16:0]});
        high_low3  <= $signed(a2[34:17]) * $signed({1'b0, b2[16:0]});
        low_high4  <= $signed({1'b0, a3[16:0]}) * $signed(b3[34:17]);
        high_high5 <= a_high4 * b_high4;

        // Signed operands are meant to be extended to the width of the sum.
        /* verilator lint_off WIDTH */
        sum3 <= low_low2 + $signed({1'b0, addend2});
        sum4 <= high_low3 + $signed(sum3[44:17]);
        sum5 <= low_high4 + sum4;
        /* verilator lint_on WIDTH */
        sum6 <= high_high5 + $signed(sum5[44:17]);

        {bottom4, bottom5, bottom6} <= {sum3[16:0], bottom4, bottom5};
        middle6 <= sum5[16:0];
        tags <= {tags[(LATENCY-1)*TAG_BITS-1:0], in_tag};
    end

    assign product = {sum6, middle6, bottom6};
    assign out_tag = tags[LATENCY*TAG_BITS-1-:TAG_BITS];

    wire unused = &{1'b0, b3[16:0]};
endmodule

`default_nettype wire
