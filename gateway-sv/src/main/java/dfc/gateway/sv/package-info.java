/** How Ethernet frames are handed on, whether they come from a file, a port or a simulator. Depends on Netty's buffers. */
package dfc.gateway.sv;
