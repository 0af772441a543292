"""The kinds of OpenSees object that only compute. Others can open a connection, use a file or load a library."""

_KINDS = {
    "uniaxialMaterial": """
        Elastic ElasticPP ElasticPPGap ElasticBilin ElasticMultiLinear ENT Parallel Series MinMax InitStrainMaterial
        InitStressMaterial Multiplier PathIndependent Fatigue Steel01 Steel02 Steel4 SteelMPF Hardening ReinforcingSteel
        RambergOsgoodSteel Concrete01 Concrete02 Concrete04 Concrete06 Concrete07 ConcreteCM Bond_SP01 Hysteretic
        HystereticSM MultiLinear Pinching4 Bilin IMKBilin IMKPeakOriented IMKPinching ModIMKPeakOriented ModIMKPinching
        BoucWen BWBN SelfCentering Viscous ViscousDamper BilinearOilDamper Maxwell HyperbolicGapMaterial ImpactMaterial
        Cable PySimple1 TzSimple1 QzSimple1 KikuchiAikenHDR KikuchiAikenLRB
    """,
    "section": "Elastic Fiber Aggregator Uniaxial Parallel Bidirectional Isolator2spring RCCircularSection WFSection2d",
    "geomTransf": "Linear PDelta Corotational",
    "beamIntegration": """
        Lobatto Legendre NewtonCotes Radau Trapezoidal CompositeSimpson UserDefined FixedLocation LowOrder MidDistance
        UserHinge HingeMidpoint HingeRadau HingeRadauTwo HingeEndpoint
    """,
    "frictionModel": "Coulomb VelDependent VelNormalFrcDep VelPressureDep VelDepMultiLinear",
    "element": """
        zeroLength zeroLengthSection CoupledZeroLength zeroLengthContact3D zeroLengthImpact3D twoNodeLink Truss truss
        TrussSection corotTruss corotTrussSection elasticBeamColumn ElasticTimoshenkoBeam dispBeamColumn forceBeamColumn
        nonlinearBeamColumn elastomericBearing elastomericBearingPlasticity elastomericBearingBoucWen flatSliderBearing
        singleFPBearing TFP TripleFrictionPendulum multipleShearSpring ElastomericX LeadRubberX HDR CatenaryCable
    """,
}
COMPUTING_KINDS = {name: frozenset(kinds.split()) for name, kinds in _KINDS.items()}
