`default_nettype none

// SLIP bytes in, packets of words out. A packet leaves only when all of it has come and its CRC
// holds; anything else, or a packet that finds the 1024-word buffer full, vanishes.
module dfc_frame_receiver (
    input  wire        clk,
    input  wire        rst,

    input  wire        in_valid,
    input  wire [7:0]  in_data,

    output reg         out_valid,
    input  wire        out_ready,
    output wire [31:0] out_data,
    output wire        out_last
);
    localparam [7:0]  END = 8'hC0, ESC = 8'hDB, ESC_END = 8'hDC;
    localparam [31:0] GOOD_REMAINDER = 32'hDEBB20E3;

    reg       escaped, byte_valid, frame_end;
    reg [7:0] plain;

    always @(posedge clk) begin : unescape
        byte_valid <= in_valid && in_data != END && in_data != ESC;
        frame_end  <= in_valid && in_data == END;
        plain      <= !escaped ? in_data : in_data == ESC_END ? END : ESC;
        if (in_valid) escaped <= in_data == ESC;
        if (rst) {escaped, byte_valid, frame_end} <= 0;
    end

    wire [31:0] remainder;
    dfc_crc32 crc (
        .clk(clk), .clear(rst || frame_end), .in_valid(byte_valid), .in_data(plain), .remainder(remainder)
    );

    // Two words are held back: only END tells that they were the last word and the CRC.
    reg [23:0] partial;
    reg [31:0] newest, older;
    reg [1:0]  byte_count, held;
    reg        spilled;

    reg [32:0] buffer[0:1023];
    reg [32:0] word;
    reg [10:0] written, committed, read;

    wire word_end = byte_valid && &byte_count;
    wire full     = written == (read ^ 11'd1024);
    wire intact   = byte_count == 0 && held[1] && remainder == GOOD_REMAINDER && !spilled && !full;

    always @(posedge clk) begin : store
        // Writing beyond `written` is harmless, and keeps the CRC's comparison out of the enable.
        if (!full) buffer[written[9:0]] <= {frame_end, older};
        if (byte_valid) {partial, byte_count} <= {plain, partial[23:8], byte_count + 2'd1};
        if (word_end) begin
            {older, newest, held} <= {newest, plain, partial, held[0], 1'b1};
            if (held[1] && full) spilled <= 1;
            if (held[1] && !full) written <= written + 11'd1;
        end
        if (frame_end) begin
            {written, committed} <= {2{intact ? written + 11'd1 : committed}};
            {byte_count, held, spilled} <= 0;
        end
        if (rst) {written, committed, byte_count, held, spilled} <= 0;
    end

    always @(posedge clk) begin : forward
        if (!out_valid || out_ready) begin
            word      <= buffer[read[9:0]];
            out_valid <= read != committed;
            if (read != committed) read <= read + 11'd1;
        end
        if (rst) {read, out_valid} <= 0;
    end

    assign {out_last, out_data} = word;
endmodule

`default_nettype wire
