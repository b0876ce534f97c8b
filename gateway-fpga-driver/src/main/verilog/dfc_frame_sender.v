`default_nettype none

// Packets of words in, SLIP bytes out: each word low byte first, then the CRC, then END.
module dfc_frame_sender (
    input  wire        clk,
    input  wire        rst,

    input  wire        in_valid,
    output wire        in_ready,
    input  wire [31:0] in_data,
    input  wire        in_last,

    output reg         out_valid,
    input  wire        out_ready,
    output reg  [7:0]  out_data,
    output reg         out_last
);
    localparam [7:0] END = 8'hC0, ESC = 8'hDB, ESC_END = 8'hDC, ESC_ESC = 8'hDD;
    localparam [1:0] PAYLOAD = 0, CHECKSUM = 1, FINISH = 2;

    reg [1:0]  next;
    reg [31:0] word;
    reg [2:0]  bytes_left;
    reg        escaped;

    wire       out_free = !out_valid || out_ready;
    wire [7:0] plain    = word[7:0];
    wire       escape   = (plain == END || plain == ESC) && !escaped;
    wire       empty    = bytes_left == 0;

    wire [31:0] remainder;
    dfc_crc32 crc (
        .clk(clk), .clear(rst || next == FINISH), .in_valid(!empty && out_free && !escape), .in_data(plain),
        .remainder(remainder)
    );

    assign in_ready = empty && next == PAYLOAD;

    always @(posedge clk) begin
        if (out_ready) out_valid <= 0;
        if (!empty) begin
            if (out_free) begin
                {out_valid, out_last, escaped} <= {2'b10, escape};
                out_data <= escape ? ESC : !escaped ? plain : plain == END ? ESC_END : ESC_ESC;
                if (!escape) {word, bytes_left} <= {word >> 8, bytes_left - 3'd1};
            end
        end else if (next == PAYLOAD) begin
            if (in_valid) {word, bytes_left, next} <= {in_data, 3'd4, in_last ? CHECKSUM : PAYLOAD};
        end else if (next == CHECKSUM) begin
            {word, bytes_left, next} <= {~remainder, 3'd4, FINISH};
        end else if (out_free) begin
            {out_valid, out_last, out_data, next} <= {2'b11, END, PAYLOAD};
        end
        if (rst) {next, bytes_left, escaped, out_valid} <= {PAYLOAD, 5'd0};
    end
endmodule

`default_nettype wire
