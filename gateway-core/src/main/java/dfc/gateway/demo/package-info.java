/** A small simulated substation, sent through the real pipeline and scored against its truth. */
package dfc.gateway.demo;
