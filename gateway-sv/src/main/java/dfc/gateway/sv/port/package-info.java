/**
 * Live network interfaces: the AF_PACKET ring of Linux, and libpcap anywhere. A port looks after its own interface, so its user
 * only polls and sends. Depends on the parent package, the codec and the host.
 */
package dfc.gateway.sv.port;
