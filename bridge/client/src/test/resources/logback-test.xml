<configuration>
  <!-- No appender: the tests collect the log and search it. -->
  <root level="DEBUG"/>
</configuration>
