/** Capture files, read and written in plain Java and constant memory. Depends on the parent package and the codec's constants. */
package dfc.gateway.sv.capture;
