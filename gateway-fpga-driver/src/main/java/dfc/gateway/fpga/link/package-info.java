/**
 * The host's side of docs/fpga-link.md: the serial line and the mailbox, the framing, and the thread that keeps a
 * session with the device. May depend on {@code datapath}.
 */
package dfc.gateway.fpga.link;
