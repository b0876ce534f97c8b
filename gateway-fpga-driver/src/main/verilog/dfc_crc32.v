`default_nettype none

// The CRC-32 of Ethernet and zlib, one byte a clock. `remainder` is not yet inverted.
module dfc_crc32 (
    input  wire        clk,
    input  wire        clear,
    input  wire        in_valid,
    input  wire [7:0]  in_data,
    output reg  [31:0] remainder
);
    localparam [31:0] POLYNOMIAL = 32'hEDB88320;

    function [31:0] after_byte(input [31:0] so_far, input [7:0] data);
        integer i;
        begin
            after_byte = so_far ^ {24'd0, data};
            for (i = 0; i < 8; i = i + 1) after_byte = (after_byte >> 1) ^ (POLYNOMIAL & {32{after_byte[0]}});
        end
    endfunction

    always @(posedge clk) begin
        if (clear) remainder <= ~32'd0;
        else if (in_valid) remainder <= after_byte(remainder, in_data);
    end
endmodule

`default_nettype wire
