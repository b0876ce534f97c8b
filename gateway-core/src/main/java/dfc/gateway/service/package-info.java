/** The live gateway's configuration. Its two processes are {@code frames} and {@code monitor}, with {@code link} between them. */
package dfc.gateway.service;
