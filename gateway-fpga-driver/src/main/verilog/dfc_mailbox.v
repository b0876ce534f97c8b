`default_nettype none

// Two rings of 1024 words and their counters, which carry the link's bytes through memory.
// docs/fpga-link.md has the layout. A read takes one clock and changes nothing.
module dfc_mailbox (
    input  wire        clk,
    input  wire        rst,

    input  wire        write,
    input  wire [11:0] write_index,
    input  wire [31:0] write_data,
    input  wire [11:0] read_index,
    output wire [31:0] read_data,

    input  wire        in_valid,
    output wire        in_ready,
    input  wire [7:0]  in_data,
    input  wire        in_last,

    output wire        out_valid,
    output wire [7:0]  out_data
);
    localparam [31:0] IDENTITY = "DFCG", VERSION = 1;
    localparam [15:0] RING_WORDS = 1024;
    localparam [11:0] AT_IDENTITY = 0, AT_VERSION = 1, AT_REQUESTS_TAKEN = 2, AT_ANSWERS_PUT = 3,
                      AT_REQUESTS_PUT = 4, AT_ANSWERS_TAKEN = 5;
    localparam [1:0]  REQUEST_PAGE = 1, ANSWER_PAGE = 2;

    reg [31:0] requests[0:1023], answers[0:1023];
    reg [15:0] requests_put, requests_taken, answers_put, answers_taken;
    reg [31:0] register_read, answer_read;
    reg        answer_chosen;

    always @(posedge clk) begin : host
        if (write && write_index[11:10] == REQUEST_PAGE) requests[write_index[9:0]] <= write_data;
        if (write && write_index == AT_REQUESTS_PUT) requests_put <= write_data[15:0];
        if (write && write_index == AT_ANSWERS_TAKEN) answers_taken <= write_data[15:0];
        answer_read   <= answers[read_index[9:0]];
        answer_chosen <= read_index[11:10] == ANSWER_PAGE;
        case (read_index)
            AT_IDENTITY:       register_read <= IDENTITY;
            AT_VERSION:        register_read <= VERSION;
            AT_REQUESTS_TAKEN: register_read <= {16'd0, requests_taken};
            AT_ANSWERS_PUT:    register_read <= {16'd0, answers_put};
            AT_REQUESTS_PUT:   register_read <= {16'd0, requests_put};
            AT_ANSWERS_TAKEN:  register_read <= {16'd0, answers_taken};
            default:           register_read <= 0;
        endcase
        if (rst) {requests_put, answers_taken} <= 0;
    end

    assign read_data = answer_chosen ? answer_read : register_read;

    // A count beyond the ring comes from a host that has not yet noticed a reset, and is ignored.
    wire [15:0] requests_waiting = requests_put - requests_taken;
    reg         request_there, unpacking;
    reg  [31:0] request;
    reg  [1:0]  request_byte;

    always @(posedge clk) begin : unpack
        request_there <= requests_waiting != 0 && requests_waiting <= RING_WORDS;
        if (unpacking) request_byte <= request_byte + 2'd1;
        if (!unpacking || &request_byte) begin
            request   <= requests[requests_taken[9:0]];
            unpacking <= request_there;
            if (request_there) requests_taken <= requests_taken + 16'd1;
        end
        if (rst) {requests_taken, request_there, unpacking, request_byte} <= 0;
    end

    assign out_valid = unpacking;
    assign out_data  = request[8*request_byte+:8];

    // A frame's last byte, END, is repeated to fill its word.
    wire [15:0] answers_waiting = answers_put - answers_taken;
    reg         room, padding;
    reg  [23:0] answer;
    reg  [1:0]  answer_byte;
    wire [31:0] packed_answer = {padding ? answer[23:16] : in_data, answer};
    wire        pack          = room && (padding || in_valid);

    always @(posedge clk) begin : pack_answers
        room <= answers_waiting < RING_WORDS;
        if (pack) begin
            {answer, answer_byte} <= {packed_answer[31:8], answer_byte + 2'd1};
            padding <= (padding || in_last) && !(&answer_byte);
        end
        if (pack && &answer_byte) begin
            answers[answers_put[9:0]] <= packed_answer;
            answers_put <= answers_put + 16'd1;
        end
        if (rst) {answers_put, answer_byte, padding} <= 0;
    end

    assign in_ready = room && !padding;
endmodule

`default_nettype wire
