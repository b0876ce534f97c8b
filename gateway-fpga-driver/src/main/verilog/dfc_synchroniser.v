`default_nettype none

// Brings a pin into the clock's domain, two clocks later.
module dfc_synchroniser #(
    parameter [0:0] AT_POWER_UP = 0
) (
    input  wire clk,
    input  wire pin,
    output wire level
);
    (* ASYNC_REG = "TRUE" *) reg [1:0] stages = {2{AT_POWER_UP}};

    always @(posedge clk) stages <= {stages[0], pin};

    assign level = stages[1];
endmodule

`default_nettype wire
