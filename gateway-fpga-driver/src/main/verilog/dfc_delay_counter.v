`default_nettype none

// The paper's measurement-delay counter: the clocks from a checkpoint to the rise of DRDY.
//
// Checkpoint 0 is the rise of 1PPS, and checkpoint k comes ceil(k * CLOCK_HZ / mains) clocks later.
// Both pins pass through equal synchronisers, so their delay cancels.
module dfc_delay_counter #(
    parameter CLOCK_HZ = 100_000_000  // at most 130 MHz
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        sixty_hertz,
    input  wire        drdy,
    input  wire        pps,
    // The latest DRDY edge. It is valid if Sync Status has stood ever since it came.
    output reg         edge_valid,
    output reg  [5:0]  edge_checkpoint,
    output reg  [22:0] edge_ticks,
    // A whole period, from checkpoint to checkpoint, passed without DRDY. The next DRDY clears it.
    output reg         data_lost,
    // The last second was within 100 ppm of CLOCK_HZ clocks, and within 1 us of the one before.
    output reg         sync_status,
    // The clocks in that second, with which the host takes the crystal's error out.
    output reg  [26:0] second_ticks,
    // High for one clock after an edge, or a change of either signal.
    output wire        changed
);
    localparam [31:0] SECOND = CLOCK_HZ, TOLERANCE = CLOCK_HZ / 10_000, WANDER = CLOCK_HZ / 1_000_000;
    localparam [26:0] SHORTEST = SECOND[26:0] - TOLERANCE[26:0];
    localparam [26:0] OVERDUE  = SECOND[26:0] + TOLERANCE[26:0] + 27'd1;

    wire drdy_level, pps_level;
    dfc_synchroniser drdy_synchroniser (.clk(clk), .pin(drdy), .level(drdy_level));
    dfc_synchroniser pps_synchroniser (.clk(clk), .pin(pps), .level(pps_level));

    reg        drdy_was, pps_was, sixty_hertz_was, sync_was, lost_was;
    reg        drdy_rose, captured, seen;
    reg [26:0] phase, elapsed, earliest, latest;
    reg [22:0] ticks;
    reg [5:0]  checkpoint;

    wire [5:0]  mains      = sixty_hertz ? 6'd60 : 6'd50;
    wire [26:0] wrap       = sixty_hertz ? SECOND[26:0] - 27'd60 : SECOND[26:0] - 27'd50;
    wire        pps_rose   = pps_level && !pps_was;
    wire        period_due = phase >= wrap;
    // A fast crystal has already given the second's last checkpoint when 1PPS comes.
    wire        period_end = pps_rose ? checkpoint < mains : period_due;
    wire        plausible  = elapsed >= SHORTEST && elapsed != OVERDUE;

    always @(posedge clk) begin
        {drdy_was, pps_was, sixty_hertz_was} <= {drdy_level, pps_level, sixty_hertz};
        {sync_was, lost_was, captured} <= {sync_status, data_lost, drdy_rose};
        // One clock later than pps_rose, because the counters restart one clock after that.
        drdy_rose <= drdy_level && !drdy_was;

        if (pps_rose) begin
            {phase, ticks, checkpoint} <= 0;
        end else if (period_due) begin
            phase <= phase - wrap;
            ticks <= 0;
            if (!(&checkpoint)) checkpoint <= checkpoint + 6'd1;
        end else begin
            phase <= phase + {21'd0, mains};
            ticks <= ticks + 23'd1;
        end

        earliest <= second_ticks - WANDER[26:0];
        latest   <= second_ticks + WANDER[26:0];
        if (pps_rose) begin
            sync_status <= plausible && elapsed >= earliest && elapsed <= latest;
            if (plausible) second_ticks <= elapsed;
            elapsed <= 1;
        end else if (elapsed == OVERDUE) begin
            sync_status <= 0;
        end else begin
            elapsed <= elapsed + 27'd1;
        end

        if (drdy_rose) begin
            {edge_valid, edge_checkpoint, edge_ticks} <= {1'b1, checkpoint, ticks};
            {seen, data_lost} <= 2'b10;
        end
        if (period_end) {seen, data_lost} <= {1'b0, !seen && !drdy_rose};
        if (!sync_status) edge_valid <= 0;

        if (rst || sixty_hertz != sixty_hertz_was) begin
            {phase, ticks, checkpoint, edge_checkpoint, edge_ticks} <= 0;
            {edge_valid, sync_status, data_lost, seen} <= 0;
            elapsed      <= OVERDUE;
            second_ticks <= SECOND[26:0];
        end
    end

    assign changed = captured || sync_status != sync_was || data_lost != lost_was;
endmodule

`default_nettype wire
