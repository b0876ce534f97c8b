/** Sampled values and GOOSE as bytes. Knows nothing of files, ports or correction; depends only on the parent package. */
package dfc.gateway.sv.codec;
