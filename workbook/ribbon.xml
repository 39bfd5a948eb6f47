<?xml version="1.0" encoding="UTF-8"?>
<!-- The words for each id are in cargo_xl/excel/words.py. -->
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui" onLoad="CargoLoaded">
  <ribbon>
    <tabs>
      <tab id="CargoTab" getLabel="CargoLabel">
        <group id="CargoStartGroup" getLabel="CargoLabel">
          <button id="CargoNewWorkbook" onAction="CargoNewWorkbook" imageMso="FileNew" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoOpenSample" onAction="CargoOpenSample" imageMso="FileOpen" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoCheckInputs" onAction="CargoCheckInputs" imageMso="ErrorChecking" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
        </group>
        <group id="CargoPlanGroup" getLabel="CargoLabel">
          <button id="CargoCreateRoutes" onAction="CargoCreateRoutes" imageMso="TraceDependents" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoConnectDemands" onAction="CargoConnectDemands" imageMso="TracePrecedents" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoSolve" onAction="CargoSolve" imageMso="CalculateNow" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoResults" onAction="CargoResults" imageMso="PivotTableInsert" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
        </group>
        <group id="CargoDeskGroup" getLabel="CargoLabel">
          <button id="CargoQuote" onAction="CargoQuote" imageMso="AccountingFormat" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoConfirm" onAction="CargoConfirm" imageMso="AcceptInvitation" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoCompare" onAction="CargoCompare" imageMso="ReviewCompareTwoVersions" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
        </group>
        <group id="CargoUncertaintyGroup" getLabel="CargoLabel">
          <button id="CargoHedge" onAction="CargoHedge" imageMso="Lock" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoTakeOff" onAction="CargoTakeOff" imageMso="GoTo" size="large"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoSimulate" onAction="CargoSimulate" imageMso="ChartInsert" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoSweep" onAction="CargoSweep" imageMso="ChartTrendline" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
        </group>
        <group id="CargoToolsGroup" getLabel="CargoLabel">
          <button id="CargoSettings" onAction="CargoSettings" imageMso="AdvancedFileProperties" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoShowHelp" onAction="CargoShowHelp" imageMso="Help" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoSelfTest" onAction="CargoSelfTest" imageMso="MacroPlay" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
          <button id="CargoCancel" onAction="CargoCancel" imageMso="CancelRequest" size="normal"
                  getLabel="CargoLabel" getScreentip="CargoLabel" getSupertip="CargoTip"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
