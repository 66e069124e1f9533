<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="file" class="ch.qos.logback.core.FileAppender">
    <file>target/tests.log</file>
    <append>false</append>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{0}: %msg %mdc%n</pattern>
    </encoder>
  </appender>
  <logger name="io.smoibridge" level="${smoi.log:-INFO}"/>
  <root level="${smoi.kafka.log:-ERROR}">
    <appender-ref ref="file"/>
  </root>
</configuration>
