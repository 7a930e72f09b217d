; What the launcher and the installer share. The build defines VERSION.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
Name cmdesigner

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName cmdesigner
VIAddVersionKey FileDescription cmdesigner
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See README.txt"

!include FileFunc.nsh
!include LogicLib.nsh
