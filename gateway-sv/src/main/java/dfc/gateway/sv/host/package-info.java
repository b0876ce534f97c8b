/** The Linux calls that Java lacks: the clock, scheduling and systemd's notices. Depends on JNA alone. */
package dfc.gateway.sv.host;
