<?xml version="1.0" encoding="UTF-8"?>
<!-- The embedded broker and Kafka's clients are silent unless JAVA_OPTS has, say, -Dsmoi.kafka.log=INFO. -->
<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.smoibridge" level="${smoi.log:-WARN}"/>
  <root level="${smoi.kafka.log:-OFF}">
    <appender-ref ref="console"/>
  </root>
</configuration>
