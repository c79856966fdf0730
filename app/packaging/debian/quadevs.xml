<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-quadevs-project">
    <comment>QuaDEVS project</comment>
    <sub-class-of type="text/plain"/>
    <icon name="quadevs"/>
    <!-- Other programs also use this ending. Where one claims it, the content decides. -->
    <glob pattern="*.ron"/>
    <magic>
      <match type="string" offset="0:3" value="Project(">
        <match type="string" offset="8:32" value="format:"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
