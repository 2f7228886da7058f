<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-qdesk">
    <comment>qdesk project</comment>
    <icon name="qdesk"/>
    <glob pattern="*.qdesk"/>
  </mime-type>
</mime-info>
