@echo off
rem Makes .qdesk files open with the qdesk in this folder, for the current user.
rem "file-type.cmd remove" takes that back.
set "classes=HKCU\Software\Classes"
if /i "%~1"=="remove" (
    reg delete "%classes%\.qdesk" /f
    reg delete "%classes%\qdesk.project" /f
    exit /b
)
reg add "%classes%\.qdesk" /ve /d "qdesk.project" /f
reg add "%classes%\qdesk.project" /ve /d "qdesk project" /f
reg add "%classes%\qdesk.project\DefaultIcon" /ve /d "%~dp0qdesk-window.exe,0" /f
reg add "%classes%\qdesk.project\shell\open\command" /ve /d "\"%~dp0qdesk-window.exe\" \"%%1\"" /f
