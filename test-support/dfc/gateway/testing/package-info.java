/** What the tests of every module need from the machine: system tools, processes and network namespaces. Knows nothing of the product. */
package dfc.gateway.testing;
