/**
 * The fixed-point Lagrange datapath in software. Its arithmetic is stated in docs/datapath.md, and the Verilog gives
 * the same bits. Depends on nothing.
 */
package dfc.gateway.fpga.datapath;
