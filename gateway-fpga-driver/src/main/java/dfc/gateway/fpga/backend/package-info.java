/**
 * Where the datapath runs: in software, or on an FPGA with software behind it. May depend on {@code datapath} and
 * {@code link}.
 */
package dfc.gateway.fpga.backend;
