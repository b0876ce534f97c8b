<?xml version="1.0" encoding="UTF-8"?>
<DataTypeTemplates xmlns="http://www.iec.ch/61850/2003/SCL">
  <LNodeType id="DFC_LLN0" lnClass="LLN0">
    <DO name="Mod" type="DFC_Mod"/>
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="Health" type="DFC_Health"/>
    <DO name="NamPlt" type="DFC_LPL"/>
  </LNodeType>
  <LNodeType id="DFC_LPHD" lnClass="LPHD">
    <DO name="PhyNam" type="DFC_DPL"/>
    <DO name="PhyHealth" type="DFC_Health"/>
    <DO name="Proxy" type="DFC_SPS"/>
  </LNodeType>
  <LNodeType id="DFC_GGIO" lnClass="GGIO">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="Ind1" type="DFC_SPS" desc="Data Lost"/>
    <DO name="Ind2" type="DFC_SPS" desc="Sync Status"/>
  </LNodeType>
  <LNodeType id="DFC_TCTR_INT32" lnClass="TCTR">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="AmpSv" type="DFC_SAV_INT32"/>
    <DO name="ARtg" type="DFC_ASG"/>
    <DO name="HzRtg" type="DFC_ASG"/>
  </LNodeType>
  <LNodeType id="DFC_TVTR_INT32" lnClass="TVTR">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="VolSv" type="DFC_SAV_INT32"/>
    <DO name="VRtg" type="DFC_ASG"/>
    <DO name="HzRtg" type="DFC_ASG"/>
  </LNodeType>
  <LNodeType id="DFC_GGIO_INT32" lnClass="GGIO">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="AnIn1" type="DFC_MV_INT32"/>
  </LNodeType>
  <LNodeType id="DFC_TCTR_FLOAT32" lnClass="TCTR">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="AmpSv" type="DFC_SAV_FLOAT32"/>
    <DO name="ARtg" type="DFC_ASG"/>
    <DO name="HzRtg" type="DFC_ASG"/>
  </LNodeType>
  <LNodeType id="DFC_TVTR_FLOAT32" lnClass="TVTR">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="VolSv" type="DFC_SAV_FLOAT32"/>
    <DO name="VRtg" type="DFC_ASG"/>
    <DO name="HzRtg" type="DFC_ASG"/>
  </LNodeType>
  <LNodeType id="DFC_GGIO_FLOAT32" lnClass="GGIO">
    <DO name="Beh" type="DFC_Beh"/>
    <DO name="AnIn1" type="DFC_MV_FLOAT32"/>
  </LNodeType>
  <DOType id="DFC_SPS" cdc="SPS">
    <DA name="stVal" fc="ST" bType="BOOLEAN" dchg="true"/>
    <DA name="q" fc="ST" bType="Quality" qchg="true"/>
    <DA name="t" fc="ST" bType="Timestamp"/>
  </DOType>
  <DOType id="DFC_Mod" cdc="ENC">
    <DA name="stVal" fc="ST" bType="Enum" type="DFC_BehaviourModeKind" dchg="true"/>
    <DA name="q" fc="ST" bType="Quality" qchg="true"/>
    <DA name="t" fc="ST" bType="Timestamp"/>
    <DA name="ctlModel" fc="CF" bType="Enum" type="DFC_CtlModelKind" dchg="true"><Val>status-only</Val></DA>
  </DOType>
  <DOType id="DFC_Beh" cdc="ENS">
    <DA name="stVal" fc="ST" bType="Enum" type="DFC_BehaviourModeKind" dchg="true"/>
    <DA name="q" fc="ST" bType="Quality" qchg="true"/>
    <DA name="t" fc="ST" bType="Timestamp"/>
  </DOType>
  <DOType id="DFC_Health" cdc="ENS">
    <DA name="stVal" fc="ST" bType="Enum" type="DFC_HealthKind" dchg="true"/>
    <DA name="q" fc="ST" bType="Quality" qchg="true"/>
    <DA name="t" fc="ST" bType="Timestamp"/>
  </DOType>
  <DOType id="DFC_LPL" cdc="LPL">
    <DA name="vendor" fc="DC" bType="VisString255"/>
    <DA name="swRev" fc="DC" bType="VisString255"/>
    <DA name="configRev" fc="DC" bType="VisString255"/>
    <DA name="ldNs" fc="EX" bType="VisString255"/>
  </DOType>
  <DOType id="DFC_DPL" cdc="DPL">
    <DA name="vendor" fc="DC" bType="VisString255"/>
  </DOType>
  <DOType id="DFC_SAV_INT32" cdc="SAV">
    <DA name="instMag" fc="MX" bType="Struct" type="DFC_INT32"/>
    <DA name="q" fc="MX" bType="Quality" qchg="true"/>
    <DA name="sVC" fc="CF" bType="Struct" type="DFC_ScaledValueConfig" dchg="true"/>
  </DOType>
  <DOType id="DFC_MV_INT32" cdc="MV">
    <DA name="instMag" fc="MX" bType="Struct" type="DFC_INT32"/>
    <DA name="mag" fc="MX" bType="Struct" type="DFC_INT32" dchg="true"/>
    <DA name="q" fc="MX" bType="Quality" qchg="true"/>
    <DA name="t" fc="MX" bType="Timestamp"/>
    <DA name="sVC" fc="CF" bType="Struct" type="DFC_ScaledValueConfig" dchg="true"/>
  </DOType>
  <DOType id="DFC_SAV_FLOAT32" cdc="SAV">
    <DA name="instMag" fc="MX" bType="Struct" type="DFC_FLOAT32"/>
    <DA name="q" fc="MX" bType="Quality" qchg="true"/>
  </DOType>
  <DOType id="DFC_MV_FLOAT32" cdc="MV">
    <DA name="instMag" fc="MX" bType="Struct" type="DFC_FLOAT32"/>
    <DA name="mag" fc="MX" bType="Struct" type="DFC_FLOAT32" dchg="true"/>
    <DA name="q" fc="MX" bType="Quality" qchg="true"/>
    <DA name="t" fc="MX" bType="Timestamp"/>
  </DOType>
  <DOType id="DFC_ASG" cdc="ASG">
    <DA name="setMag" fc="SP" bType="Struct" type="DFC_FLOAT32" dchg="true"/>
  </DOType>
  <DAType id="DFC_INT32">
    <BDA name="i" bType="INT32"/>
  </DAType>
  <DAType id="DFC_FLOAT32">
    <BDA name="f" bType="FLOAT32"/>
  </DAType>
  <DAType id="DFC_ScaledValueConfig">
    <BDA name="scaleFactor" bType="FLOAT32"/>
    <BDA name="offset" bType="FLOAT32"/>
  </DAType>
  <EnumType id="DFC_BehaviourModeKind">
    <EnumVal ord="1">on</EnumVal>
  </EnumType>
  <EnumType id="DFC_HealthKind">
    <EnumVal ord="1">Ok</EnumVal>
    <EnumVal ord="2">Warning</EnumVal>
    <EnumVal ord="3">Alarm</EnumVal>
  </EnumType>
  <EnumType id="DFC_CtlModelKind">
    <EnumVal ord="0">status-only</EnumVal>
  </EnumType>
</DataTypeTemplates>
