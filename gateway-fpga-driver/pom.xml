<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dfc.gateway</groupId>
    <artifactId>dfc-gateway</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gateway-fpga-driver</artifactId>
  <description>The arithmetic: the fixed-point datapath in software and in Verilog, and the links to an FPGA.</description>

  <dependencies>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
      <version>2.11.4</version>
    </dependency>
  </dependencies>
</project>
