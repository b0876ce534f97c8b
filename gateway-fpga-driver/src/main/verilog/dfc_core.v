`default_nettype none

// The accelerator: requests in, answers out, as packets of 32-bit words. See docs/fpga-link.md.
//
// After a reset, or a request out of sequence, the history may lack samples. Every request but
// HELLO is then refused, so that no answer ever comes from a history that the host does not know.
// `rst` must last eight clocks, to empty the multipliers.
module dfc_core #(
    parameter CHANNELS = 48,  // 1 to 128
    parameter CLOCK_HZ = 100_000_000
) (
    input  wire        clk,
    input  wire        rst,

    input  wire        in_valid,
    output wire        in_ready,
    input  wire [31:0] in_data,
    input  wire        in_last,

    output reg         out_valid,
    input  wire        out_ready,
    output reg  [31:0] out_data,
    output reg         out_last,

    input  wire        drdy,
    input  wire        pps,
    output wire        data_lost,
    output wire        sync_status
);
    localparam [31:0] IDENTITY = "DFCG", CAPACITY = CHANNELS, CLOCK = CLOCK_HZ;
    localparam [15:0] VERSION = 1;
    localparam [1:0]  HELLO = 0, INTERPOLATE = 1, STATUS = 2, REFUSED = 3;
    localparam [1:0]  PROTECTION = 0, PAPER = 2;
    localparam [2:0]  IDLE = 0, CHECK = 1, DECIDE = 2, FRACTION = 3, WEIGH = 4, STREAM = 5, SKIP = 6,
                      REPLY = 7;

    reg  [31:0] header;
    wire [7:0]  sequence_number = header[31:24];
    wire [1:0]  operation       = header[23:22];
    wire [1:0]  profile         = header[21:20];
    wire [6:0]  first_channel   = header[19:13];
    wire [4:0]  more_channels   = header[12:8];

    reg [2:0]  state;
    reg        in_session, request_ended, acceptable, report_due, sixty_hertz, coarse;
    reg [7:0]  expected, last_channel;
    reg [6:0]  channel;
    reg [3:0]  last_tap, behind, row, rows_to_preload;
    reg [1:0]  reply_word;
    reg [5:0]  flag_count;
    reg [31:0] flags;

    wire               weights_ready, sample_ready, interpolator_idle, result_valid, result_overflow;
    wire        [3:0]  tap;
    wire signed [25:0] weight;
    wire        [31:0] result;
    wire               edge_valid, counter_changed;
    wire        [5:0]  edge_checkpoint;
    wire        [22:0] edge_ticks;
    wire        [26:0] second_ticks;

    wire out_free   = !out_valid || out_ready;
    wire flags_full = flag_count[5];
    wire streaming  = state == STREAM && !request_ended;
    wire take       = in_valid && in_ready;

    assign in_ready = state == IDLE && !report_due || state == FRACTION
                   || state == SKIP && !request_ended || streaming && sample_ready;

    dfc_weights generator (
        .clk(clk), .rst(rst), .last_tap(last_tap), .behind(behind), .coarse(coarse),
        .start(state == FRACTION && in_valid), .fraction(in_data[23:0]), .ready(weights_ready),
        .tap(tap), .weight(weight)
    );

    dfc_interpolator #(.CHANNELS(CHANNELS)) interpolator (
        .clk(clk), .rst(rst), .last_tap(last_tap), .coarse(coarse), .tap(tap), .weight(weight),
        .idle(interpolator_idle),
        .in_valid(streaming && in_valid), .in_ready(sample_ready), .in_channel(channel), .in_row(row),
        .in_sample(in_data), .in_compute(rows_to_preload == 0),
        .out_valid(result_valid), .out_ready(out_free && !flags_full), .out_value(result),
        .out_overflow(result_overflow)
    );

    dfc_delay_counter #(.CLOCK_HZ(CLOCK_HZ)) delay_counter (
        .clk(clk), .rst(rst), .sixty_hertz(sixty_hertz), .drdy(drdy), .pps(pps),
        .edge_valid(edge_valid), .edge_checkpoint(edge_checkpoint), .edge_ticks(edge_ticks),
        .data_lost(data_lost), .sync_status(sync_status), .second_ticks(second_ticks),
        .changed(counter_changed)
    );

    // The answers of fixed length: HELLO has four words, STATUS three, REFUSED one.
    reg [31:0] reply;
    always @* begin
        case (reply_word)
            2'd0: reply = header;
            2'd1: reply = operation == HELLO ? IDENTITY
                        : {sync_status, data_lost, edge_valid, edge_checkpoint, edge_ticks};
            2'd2: reply = operation == HELLO ? {VERSION, CAPACITY[15:0]} : {5'd0, second_ticks};
            2'd3: reply = CLOCK;
        endcase
    end
    wire reply_last = operation == REFUSED || reply_word == (operation == HELLO ? 2'd3 : 2'd2);

    always @(posedge clk) begin
        if (out_ready) out_valid <= 0;
        if (take) request_ended <= in_last;

        case (state)
            IDLE: begin
                reply_word <= 0;
                if (report_due) begin
                    header     <= {8'd0, STATUS, 22'd1};
                    report_due <= 0;
                    state      <= REPLY;
                end else if (in_valid) begin
                    header <= in_data;
                    state  <= CHECK;
                end
            end
            CHECK: begin
                {last_tap, behind}     <= profile == PROTECTION ? {4'd5, 4'd3} : {4'd15, 4'd7};
                coarse                 <= profile == PAPER;
                {row, rows_to_preload} <= header[7:0];
                channel                <= first_channel;
                last_channel           <= {1'b0, first_channel} + {3'd0, more_channels};
                acceptable             <= in_session && sequence_number == expected;
                {flags, flag_count}    <= 0;
                state                  <= DECIDE;
            end
            DECIDE: begin
                expected <= sequence_number + 8'd1;
                state    <= SKIP;
                if (operation == HELLO) begin
                    {in_session, sixty_hertz} <= {1'b1, header[21]};
                end else if (acceptable && operation == INTERPOLATE && !request_ended
                             && profile <= PAPER && last_channel < CAPACITY[7:0]) begin
                    state <= FRACTION;
                end else if (!(acceptable && operation == STATUS)) begin
                    header[23:0] <= {REFUSED, 21'd0, !in_session};
                    in_session   <= 0;
                end
            end
            FRACTION: if (in_valid) state <= WEIGH;
            WEIGH: if (weights_ready && out_free) begin
                {out_valid, out_last, out_data} <= {2'b10, header};
                state <= STREAM;
            end
            STREAM: begin
                if (take && channel != last_channel[6:0]) begin
                    channel <= channel + 7'd1;
                end else if (take) begin
                    channel <= first_channel;
                    row     <= row + 4'd1;
                    if (rows_to_preload != 0) rows_to_preload <= rows_to_preload - 4'd1;
                end
                if (out_free && result_valid && flags_full) begin
                    {out_valid, out_last, out_data} <= {2'b10, flags};
                    {flags, flag_count} <= 0;
                end else if (out_free && result_valid) begin
                    {out_valid, out_last, out_data} <= {2'b10, result};
                    {flags, flag_count} <= {flags[30:0], result_overflow, flag_count + 6'd1};
                end else if (out_free && request_ended && interpolator_idle) begin
                    {out_valid, out_last, out_data} <= {2'b11, flags};
                    state <= IDLE;
                end
            end
            SKIP: if (request_ended) state <= REPLY;
            REPLY: if (out_free) begin
                {out_valid, out_last, out_data} <= {1'b1, reply_last, reply};
                reply_word <= reply_word + 2'd1;
                if (reply_last) state <= IDLE;
            end
        endcase

        if (counter_changed && in_session) report_due <= 1;
        if (rst) {state, out_valid, in_session, report_due, sixty_hertz} <= {IDLE, 4'd0};
    end
endmodule

`default_nettype wire
