`default_nettype none

// A synchronous reset that lasts 15 clocks beyond power-up, and beyond any low level on the pin.
module dfc_reset (
    input  wire clk,
    input  wire rst_n,
    output reg  rst = 1
);
    wire      released;
    reg [3:0] clocks = 0;

    dfc_synchroniser synchroniser (.clk(clk), .pin(rst_n), .level(released));

    always @(posedge clk) begin
        if (!released) clocks <= 0;
        else if (!(&clocks)) clocks <= clocks + 4'd1;
        rst <= !(&clocks);
    end
endmodule

`default_nettype wire
