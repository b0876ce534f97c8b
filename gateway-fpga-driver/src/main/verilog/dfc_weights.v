`default_nettype none

// The Lagrange weights for one fraction: steps 1 to 4 of docs/datapath.md, on one multiplier.
//
// A product takes eight clocks from issue to use. So the partial products grow in rounds of eight
// clocks: round i issues the two factors for round i + 1, and the partial products P[i] and S[i].
// The weights then follow one a clock. `ready` rises about 9 * taps + 18 clocks after `start`.
module dfc_weights (
    input  wire               clk,
    input  wire               rst,
    // The profile must stand from `start` until `ready`.
    input  wire        [3:0]  last_tap,
    input  wire        [3:0]  behind,
    input  wire               coarse,  // 12 weight bits, not 24
    input  wire               start,
    input  wire        [23:0] fraction,
    output wire               ready,
    input  wire        [3:0]  tap,
    output wire signed [25:0] weight
);
    localparam [2:0] IDLE = 0, GROW = 1, SETTLE = 2, WEIGH = 3, COLLECT = 4, CHOOSE = 5, BALANCE = 6;
    localparam [2:0] NOTHING = 0, WEIGHT = 1, LEFT_FACTOR = 4, RIGHT_FACTOR = 5, LEFT_PARTIAL = 6,
                     RIGHT_PARTIAL = 7;
    localparam signed [34:0] ONE = 35'sd1 << 27;

    wire [30:0] reciprocals[0:15];
    genvar n;
    generate
        for (n = 1; n <= 16; n = n + 1) begin : reciprocal
            localparam [31:0] VALUE = ((1 << 30) + n / 2) / n;
            assign reciprocals[n-1] = VALUE[30:0];
        end
    endgenerate

    reg        [2:0]  state, slot;
    reg        [3:0]  i, mirrored_i;
    reg signed [28:0] left_distance, right_distance;
    reg signed [34:0] left_factor, right_factor, left_partial, right_partial;
    reg signed [34:0] from_left[0:15], from_right[0:15];
    reg signed [25:0] weights[0:15];
    reg signed [25:0] residue, before_point, after_point, largest;
    reg        [3:0]  largest_tap;

    reg signed [34:0] a, b;
    reg        [41:0] half;
    reg        [2:0]  issued;
    reg        [3:0]  issued_i;
    wire signed [61:0] product;
    wire        [2:0]  arrived;
    wire        [3:0]  arrived_i;

    dfc_multiplier #(.TAG_BITS(7)) multiplier (
        .clk(clk), .a(a), .b(b), .addend(half), .in_tag({issued, issued_i}),
        .product(product), .out_tag({arrived, arrived_i})
    );

    wire signed [34:0] new_partial = product[61:27];
    wire signed [25:0] new_weight  = coarse ? {{6{product[61]}}, product[61:42]} : product[55:30];
    wire               unused      = &{1'b0, product[26:0]};

    always @(posedge clk) begin : issue
        issued_i <= i;
        if (state == WEIGH) begin
            issued <= WEIGHT;
            a      <= from_left[i];
            b      <= from_right[mirrored_i];
            half   <= coarse ? 42'd1 << 41 : 42'd1 << 29;
        end else begin
            issued <= state == GROW && !slot[2] ? LEFT_FACTOR + slot : NOTHING;
            half   <= 42'd1 << 26;
            case (slot[1:0])
                2'd0: {a, b} <= {{6{left_distance[28]}}, left_distance, 4'd0, reciprocals[i]};
                2'd1: {a, b} <= {{6{right_distance[28]}}, right_distance, 4'd0, reciprocals[i]};
                2'd2: {a, b} <= {left_partial, left_factor};
                2'd3: {a, b} <= {right_partial, right_factor};
            endcase
        end
    end

    always @(posedge clk) begin : collect
        case (arrived)
            LEFT_FACTOR:   left_factor <= new_partial;
            RIGHT_FACTOR:  right_factor <= new_partial;
            LEFT_PARTIAL:  left_partial <= new_partial;
            RIGHT_PARTIAL: right_partial <= new_partial;
            WEIGHT: begin
                residue <= residue - new_weight;
                if (arrived_i == behind) before_point <= new_weight;
                if (arrived_i == behind + 4'd1) after_point <= new_weight;
            end
            default: ;
        endcase
        if (start) begin
            {left_factor, right_factor, left_partial, right_partial} <= {4{ONE}};
            residue <= coarse ? 26'sd1 << 12 : 26'sd1 << 24;
        end
        if (arrived == LEFT_PARTIAL) from_left[arrived_i] <= new_partial;
        if (arrived == RIGHT_PARTIAL) from_right[arrived_i] <= new_partial;
        if (arrived == WEIGHT || state == BALANCE) begin
            weights[state == BALANCE ? largest_tap : arrived_i] <=
                state == BALANCE ? largest + residue : new_weight;
        end
    end

    always @(posedge clk) begin : sequence_steps
        slot <= slot + 3'd1;
        case (state)
            IDLE: if (start) begin
                left_distance  <= {1'b0, behind, fraction};
                right_distance <= {1'b0, last_tap - behind, 24'd0} - {5'd0, fraction};
                {slot, i}      <= 0;
                state          <= GROW;
            end
            GROW: if (&slot) begin
                left_distance[28:24]  <= left_distance[28:24] - 5'd1;
                right_distance[28:24] <= right_distance[28:24] - 5'd1;
                i <= i + 4'd1;
                if (i == last_tap) state <= SETTLE;
            end
            SETTLE: if (&slot) begin
                {i, mirrored_i} <= {4'd0, last_tap};
                state           <= WEIGH;
            end
            WEIGH: begin
                {i, mirrored_i} <= {i + 4'd1, mirrored_i - 4'd1};
                if (i == last_tap) state <= COLLECT;
            end
            COLLECT: if (arrived == WEIGHT && arrived_i == last_tap) state <= CHOOSE;
            CHOOSE: begin
                {largest, largest_tap} <= after_point > before_point ? {after_point, behind + 4'd1}
                                                                     : {before_point, behind};
                state <= BALANCE;
            end
            default: state <= IDLE;
        endcase
        if (rst) state <= IDLE;
    end

    assign ready  = state == IDLE;
    assign weight = weights[tap];
endmodule

`default_nettype wire
